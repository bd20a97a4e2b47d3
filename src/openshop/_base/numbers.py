"""Exact numbers: from what users pass in, to whole counts of a unit, and back."""

import numbers
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from decimal import ROUND_HALF_EVEN, Context, Decimal, InvalidOperation, localcontext

from .errors import InputError, counted, quoted
from .limits import MAX_DIGITS
from .messages import Where, input_error, placed
from .notes import note

Number = int | Decimal

MAX_PLACES = 6
EXACT = Context(200, ROUND_HALF_EVEN, -999_999, 999_999, traps=[InvalidOperation])


@contextmanager
def public_call() -> Iterator[None]:
    """The caller's decimal context has no effect inside."""
    with localcontext(EXACT):
        yield


def exact(value: object) -> Number:
    """A finite number that is not negative, as an `int` if it is whole."""
    number = value if type(value) is int else _decimal(value)
    if isinstance(number, Decimal) and not number.is_finite():
        raise InputError(f"{quoted(value)} is not a finite number")
    if number < 0:
        raise InputError(f"{quoted(value)} is negative")
    if number >= 10**MAX_DIGITS:
        raise InputError(f"{quoted(value)} is too large: the limit is {MAX_DIGITS} digits")
    if isinstance(number, int):
        return number
    if number and number.adjusted() < -MAX_DIGITS:
        number = Decimal(1).scaleb(-MAX_DIGITS, EXACT)  # Less than any step, but not nothing.
    return int(number) if number == number.to_integral_value() else number.normalize(EXACT)


def _decimal(value: object) -> Number:
    if isinstance(value, Decimal):
        return value
    if isinstance(value, float):
        # Fifteen digits, as in a spreadsheet: the rest is noise of the binary form.
        return Decimal(value if value.is_integer() else f"{value:.15g}")
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        top, bottom = int(value.numerator), int(value.denominator)
        return top if bottom == 1 else EXACT.divide(top, bottom)
    if isinstance(value, numbers.Real | str) and "_" not in str(value):
        try:
            return Decimal(str(value))
        except InvalidOperation:
            pass
    raise InputError(f"{quoted(value)} is not a number")


def exact_at(value: object, place: Where) -> Number:
    try:
        return exact(value)
    except InputError as error:
        raise placed(error, place) from None


def whole_at(value: object, place: Where) -> int:
    number = exact_at(value, place)
    if not isinstance(number, int):
        raise input_error(f"{quoted(value)} is not a whole number", at=place)
    return number


def plain(number: Number) -> str:
    """A number as people write it: no exponent, and no zeros at the end of a fraction."""
    return str(number) if isinstance(number, int) else f"{number.normalize(EXACT):f}"


def money(amount: Number) -> str:
    """Such as 180 or 180.50."""
    text = plain(amount)
    return text + "0" if text[-2:-1] == "." else text


def times(count: int, unit: Number) -> Number:
    return count * unit if isinstance(unit, int) else EXACT.multiply(count, unit)


def divided(number: Number, unit: Number) -> tuple[int, bool]:
    """How many whole units fit in a number, and whether something is left over."""
    (top, bottom), (unit_top, unit_bottom) = number.as_integer_ratio(), unit.as_integer_ratio()
    count, rest = divmod(top * unit_bottom, bottom * unit_top)
    return count, rest > 0


def rounded_up(number: Number, unit: Number) -> int:
    """How many whole units it takes to cover a number."""
    count, has_rest = divided(number, unit)
    return count + 1 if has_rest else count


def unit_of(places: int) -> Number:
    return Decimal(1).scaleb(-places, EXACT) if places else 1


def in_finest_unit(values: Collection[Number], what: str) -> tuple[dict[Number, int], Number]:
    """Count each value in the finest decimal place that any of them uses, and give that unit."""
    scaled = {value: EXACT.scaleb(value, MAX_PLACES) for value in values}
    counts = {value: int(EXACT.to_integral_value(number)) for value, number in scaled.items()}
    rounded = [value for value in counts if counts[value] != scaled[value]]
    if rounded:
        note_rounding(what, min(rounded), [counts[value] for value in rounded].count(0))
    places = MAX_PLACES
    while places and not any(count % 10 ** (MAX_PLACES - places + 1) for count in counts.values()):
        places -= 1
    coarser = 10 ** (MAX_PLACES - places)
    return {value: count // coarser for value, count in counts.items()}, unit_of(places)


def note_rounding(what: str, example: Number, vanished: int) -> None:
    lost = f", and {counted(vanished, 'value')} became 0" if vanished else ""
    note(f"{what} such as {quoted(plain(example))} were rounded to {MAX_PLACES} places{lost}")
