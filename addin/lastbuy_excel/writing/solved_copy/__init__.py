"""What a solved copy keeps of its source."""
