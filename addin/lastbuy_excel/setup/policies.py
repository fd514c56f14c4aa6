"""What Windows and Office are set to forbid, and what to ask the IT department for."""

import ntpath
import re
from collections.abc import Callable, Iterator
from pathlib import Path, PureWindowsPath

from lastbuy_excel.setup import machine

_MEANWHILE = 'Until then, use the shortcut "Solve with lastbuy".'
_DEFENDER = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender"
_RULE_KEYS = (  # The first is set on the PC itself, and the second by group policy, which wins.
    r"HKLM\SOFTWARE\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR",
    rf"{_DEFENDER}\Windows Defender Exploit Guard\ASR",
)
_INTUNE_KEY = rf"{_DEFENDER}\Policy Manager"
_STOPS = {"1": "blocks", "6": "blocks, with a warning,"}
_RULES: dict[str, tuple[str, Callable[[], Path]]] = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": ("child processes of Office", machine.server_program),
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": ("Win32 calls from macros", machine.addin_path),
    "01443614-cd74-433a-b99e-2ecdc07bfc25": ("unknown executables", machine.server_program),
}

_USER_OFFICE = r"HKCU\Software\Microsoft\Office\16.0"
_POLICY_OFFICE = (  # The first goes before the others.
    r"HKCU\Software\Policies\Microsoft\Cloud\Office\16.0",
    r"HKLM\Software\Policies\Microsoft\Office\16.0",
    r"HKCU\Software\Policies\Microsoft\Office\16.0",
)
_SECURITY, _LOCATIONS = r"Excel\Security", r"Excel\Security\Trusted Locations"
_BANS = (
    ("Common", "VbaOff", "VBA is switched off"),
    (_SECURITY, "DisableAllAddins", "all add-ins are switched off"),
    (_SECURITY, "RequireAddinSig", "add-ins must be signed"),
    (r"Common\Security", "RequireAlwaysOnMacroSig", "macros that load at the start must be signed"),
)
_MACROS_OFF = {3: "only signed macros run", 4: "macros are switched off"}
_INTERNET_ZONE = 3
_OFFICE_FOLDERS = {"xlstart", "startup", "library", "templates"}


class Blocked(Exception):
    """A policy that stops lastbuy, with what the user can do about it as its `fix`."""

    def __init__(self, detail: str, request: str) -> None:
        super().__init__(detail)
        self.fix = f"{request} {_MEANWHILE}"


def attack_surface_rules() -> str:
    """Check that no attack surface reduction rule of Defender stops lastbuy."""
    intune, modes, excluded = machine.registry_values(_INTUNE_KEY), dict[str, object](), list[str]()
    for key in _RULE_KEYS:
        modes |= machine.registry_values(rf"{key}\Rules")
        excluded += machine.registry_values(rf"{key}\ASROnlyExclusions")
    modes |= dict(re.findall(r"([\w-]+)}?=(\d)", str(intune.get("asrrules", "")).lower()))
    excluded += filter(None, str(intune.get("asronlyexclusions", "")).split("|"))
    found, files = [], dict[str, None]()
    for rule, (subject, file) in _RULES.items():
        verb = _STOPS.get(str(modes.get(rule, modes.get(f"{{{rule}}}"))))
        if verb and not any(_covers(folder, file()) for folder in excluded):
            found.append(f"rule {rule} {verb} {subject}")
            files[str(file())] = None
    if found:
        raise Blocked(
            "; ".join(found),
            f"Ask IT to exclude {' and '.join(files)} from that. If they did, Doctor on Excel's "
            "ribbon confirms it.",
        )
    return "none that stops lastbuy can be seen"


def add_in_settings() -> str:
    """Check that Office allows VBA and unsigned add-ins."""
    if found := [f"{ban} ({name})" for key, name, ban in _BANS if _setting(key, name) == 1]:
        raise Blocked(
            "; ".join(found),
            f"Ask IT to lift that for you, or to sign {machine.addin_path()} if a signature is "
            "enough.",
        )
    return "VBA and unsigned add-ins are allowed"


def add_in_location() -> str:
    """Check that macros may run from the add-in's folder."""
    folder = machine.addin_path().parent
    if _is_trusted(machine.addin_path()):
        return f"{folder} is trusted"
    if ban := _macro_ban():
        raise Blocked(f"{ban}, and {folder} is not trusted", _trust_request(str(folder)))
    return f"{folder} is not trusted, so Excel may ask at each start: enable the macros"


def study_macros(workbook: Path | None) -> str:
    """Check that macros may run in this workbook or, without one, in some folder for studies."""
    if not (ban := _macro_ban()):
        return "they run, maybe after Enable Content"
    if workbook is not None:
        if _is_trusted(workbook):
            return f"{workbook.parent} is trusted"
        raise Blocked(
            f"{ban}, and {workbook.parent} is not trusted", _trust_request(str(workbook.parent))
        )
    folders = [
        folder
        for folder, _ in _trusted_locations()
        if PureWindowsPath(folder).name.lower() not in _OFFICE_FOLDERS
    ]
    if not folders:
        raise Blocked(ban, _trust_request("a folder for your studies"))
    return f"{ban}, so keep your studies in {' or '.join(folders)}"


def mark_of_the_web(workbook: Path | None) -> str:
    """Check that no file came from the internet or by mail, since Office blocks its macros."""
    files = [machine.addin_path(), machine.dll_path(), machine.server_program()]
    if workbook is not None and not _is_trusted(workbook):
        files.append(workbook)
    if marked := [str(file) for file in files if machine.zone(file) >= _INTERNET_ZONE]:
        raise Blocked(
            f"{' and '.join(marked)} came from the internet",
            "If you trust it, open its Properties in the file explorer and tick Unblock; or ask IT "
            "for a trusted location.",
        )
    also = f" or, to any effect, on {workbook.name}" if workbook else ""
    return f"not on lastbuy's files{also}"


def _setting(key: str, name: str) -> object:
    """Return a setting of Office, from a policy or else from the user, or None if it is unset."""
    roots = (*_POLICY_OFFICE, _USER_OFFICE)
    values = (machine.registry_values(rf"{root}\{key}").get(name.lower()) for root in roots)
    return next((value for value in values if value is not None), None)


def _macro_ban() -> str | None:
    level = _setting(_SECURITY, "VBAWarnings")
    ban = _MACROS_OFF.get(level) if isinstance(level, int) else None
    return ban and f"{ban} (VBAWarnings)"


def _trust_request(folder: str) -> str:
    if _setting(_LOCATIONS, "AllLocationsDisabled") == 1:
        return (
            f"Ask IT to allow trusted locations (AllLocationsDisabled), and to make {folder} one."
        )
    if _is_barred_share(folder):
        return (
            f"Keep it on this PC; or ask IT to trust {folder}, and to allow trusted locations on "
            "the network (AllowNetworkLocations)."
        )
    return f"Ask IT to make {folder} a trusted location of Excel."


def _is_barred_share(folder: str) -> bool:
    on_network = _expanded(folder).drive.startswith("\\\\")
    return on_network and _setting(_LOCATIONS, "AllowNetworkLocations") != 1


def _trusted_locations() -> Iterator[tuple[str, bool]]:
    """Yield each folder that Excel trusts, and whether its subfolders count."""
    if _setting(_LOCATIONS, "AllLocationsDisabled") == 1:
        return
    shared = r"Common\Security\Trusted Locations"
    own = _setting(shared, "Allow User Locations") != 0
    if own and not machine.registry_keys(rf"{_USER_OFFICE}\{_LOCATIONS}"):
        yield str(machine.addin_path().parent), False  # Excel adds it at its first start.
    for root in (*_POLICY_OFFICE, _USER_OFFICE) if own else _POLICY_OFFICE:
        for key in rf"{root}\{_LOCATIONS}", rf"{root}\{shared}\All Applications":
            for name in machine.registry_keys(key):
                values = machine.registry_values(rf"{key}\{name}")
                if values.get("path") and not _is_barred_share(str(values["path"])):
                    yield str(values["path"]), values.get("allowsubfolders") == 1


def _is_trusted(file: Path) -> bool:
    return any(
        _covers(folder, file) if deep else _expanded(folder) == PureWindowsPath(file.parent)
        for folder, deep in _trusted_locations()
    )


def _covers(pattern: str, file: Path) -> bool:
    """Say whether a pattern names the file or a folder above it. Defender allows wildcards."""
    path, expanded = PureWindowsPath(file), str(_expanded(pattern))
    return any(each.match(expanded) for each in (path, *path.parents))


def _expanded(path: str) -> PureWindowsPath:
    return PureWindowsPath(ntpath.expandvars(path))
