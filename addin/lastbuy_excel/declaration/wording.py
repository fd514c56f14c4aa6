"""Figures in sentences. Programs get them exactly; people get them rounded, and with dates."""

from lastbuy import Calendar
from lastbuy.support import Message, share
from lastbuy_excel.declaration.currency import sign
from lastbuy_excel.declaration.dates_in_words import when
from lastbuy_excel.declaration.styles import show


def money(amount: float) -> Message:
    """Word an expected amount, which people get in three digits."""
    exact = Message("{} {:,.2f}", sign(), abs(float(amount)), kind="money")
    return Message("-{}", exact) if amount <= -0.005 else exact


def price(amount: float) -> str:
    """Word an amount that is really paid, and so keeps its whole units."""
    return f"{sign()} {amount:,.0f}" if abs(amount) >= 100 else money(amount)


def for_people(text: str, calendar: Calendar | None = None) -> str:
    """Word a message again as a business case would. A plain text stays as it is."""
    if not isinstance(text, Message):
        return text
    match text.kind, text.values:
        case "money", (str(currency), float(amount)):
            return f"{currency} {_rounded_amount(round(amount, 2))}"
        case "share", (float(fraction),):
            return _rounded_share(round(100 * fraction, 2))
        case "in interval", (int(number),) if calendar:
            return when(calendar, number)
        case "from interval", (int(number),) if calendar:
            return when(calendar, number, "from")
    return text.filled(
        for_people(value, calendar) if isinstance(value, str) else value for value in text.values
    )


def in_brief(value: object, style: str) -> str:
    """Show a cell of a table, rounded as in a sentence."""
    if isinstance(value, bool) or not isinstance(value, float | int):
        return show(value, style)
    if style == "number":
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    if style in ("money", "percent"):
        return for_people(money(value) if style == "money" else share(value))
    return show(value, style)


def _rounded_amount(amount: float) -> str:
    """Word an amount in three digits, so that amounts which are 1% apart still differ."""
    if amount < 100:
        return f"{amount:.2f}".removesuffix(".00")
    amount = float(f"{amount:.3g}")
    for size, name in (1e12, "trillion"), (1e9, "billion"), (1e6, "million"):
        if amount >= size:
            return f"{amount / size:,g} {name}"
    return f"{amount:,.0f}"


def _rounded_share(points: float) -> str:
    """Word a percentage, with more digits the nearer it is to all or nothing."""
    distance = min(abs(points), abs(100 - points))
    return f"{round(points, 2 if distance < 0.1 else 1 if distance < 10 else 0):g}%"
