"""The products under warranty, how they wear, and what a failure costs."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from lastbuy._description import About
from lastbuy._errors import Fault
from lastbuy._inputs import Count, Fraction, Inputs, Money, SignedMoney, Target

Method = Literal["normal", "simulation", "swap-age", "swap-window"]
ONE_PRODUCT_METHODS = ("swap-age", "swap-window")

FEWEST_INTERVALS, MOST_INTERVALS, MOST_PRODUCTS, STEEPEST_SHAPE = 10, 1000, 10**6, 20
# Beyond this, rounding in the cost of repairing only would show in the other costs.
_MOST_FAILURES = 1e9
# Shares may have been rounded to whole percentages, and dates may be a few days off.
_SHARE_SLACK, _YEARS_SLACK = 0.0101, 0.01

Years = Annotated[float, Field(ge=0, le=1e6)]
Span = Annotated[float, Field(ge=1e-6, le=1e6)]
Products = Annotated[int, Field(ge=1, le=MOST_PRODUCTS)]


class Product(Inputs):
    """A group of equal products, with the years of warranty left and maybe a known age.

    The age runs from the last swap, or from the sale if there was none.

    <parameters>
    """

    warranty_left: Annotated[Years, About("At the last buy.", "years")]
    age: Annotated[Years | None, About("At the last buy.", "years")] = None
    count: Annotated[Products, About("How many are alike. Empty: one.")] = 1


class Fleet(Inputs):
    """The products that one last buy must serve. Times are in years, and money is per event.

    Say how much warranty they have left in at most one way:

    - `spread`: "new", or "even" over the whole warranty as after steady sales;
    - `remaining_warranty`: their shares over equal bands of the warranty, the shortest first;
    - `known_products`: a list, which also takes the place of `products`.

    With none of these, one product is new and several are spread evenly.

    <parameters>

    Examples
    --------
    >>> Fleet(
    ...     weibull_scale=1, weibull_shape=2, warranty_years=3, repair_cost=1, purchase_price=1.5,
    ...     known_products=[Product(warranty_left=2, count=4), Product(warranty_left=0.5)],
    ... ).size
    5
    """

    weibull_scale: Annotated[Span, About("The age by which 63% have failed once.", "years")]
    weibull_shape: Annotated[
        float, Field(gt=1, le=STEEPEST_SHAPE), About("Above 1: the higher, the steeper the wear.")
    ]
    warranty_years: Annotated[Span, About("From the sale. A swap does not extend it.", "years")]
    repair_cost: Annotated[
        Money, About("A repair leaves the product as old as it was.", "per repair")
    ]
    purchase_price: Annotated[Money, About("Of a spare, in the last order.", "per part")]
    swap_cost: Annotated[Money, About("The work of a swap, without the spare.", "per swap")] = 0
    scrap_cost: Annotated[
        SignedMoney, About("Of an unused spare. Negative: a salvage value.", "per part")
    ] = 0
    stock: Annotated[Count, About("Spares already held; they cost nothing more.", "parts")] = 0
    intervals: Annotated[
        int,
        Field(ge=FEWEST_INTERVALS, le=MOST_INTERVALS),
        About("In the warranty. More is finer, and slower."),
    ] = 100
    products: Annotated[
        Products | None, About("How many share the stock. Empty: one.", "products")
    ] = None
    spread: Annotated[
        Literal["even", "new"] | None, About("even: as after steady sales. new: all of it.")
    ] = None
    remaining_warranty: Annotated[
        tuple[Fraction, ...] | None, About("Shares by band of warranty left, the shortest first.")
    ] = None
    known_products: Annotated[
        tuple[Product, ...], About("One for each product, or group of equal ones.")
    ] = ()
    min_fill_rate: Annotated[Target, About("The share of swaps that must find a spare.")] = 0
    min_no_stock_out: Annotated[Target, About("The chance that every swap finds a spare.")] = 0

    @property
    def size(self) -> int:
        """The number of products."""
        return sum(product.count for product in self.known_products) or self.products or 1

    @property
    def all_new(self) -> bool:
        """Whether every product has its whole warranty left."""
        if self.known_products:
            return all(
                product.warranty_left >= self.warranty_years for product in self.known_products
            )
        if self.remaining_warranty is not None:
            shares = self.remaining_warranty
            return len(shares) >= self.intervals and not any(shares[:-1])
        return self.spread == "new" or (self.spread is None and self.size == 1)

    @property
    def interval_years(self) -> float:
        """The length of one interval, in years."""
        return self.warranty_years / self.intervals

    def one_product(self) -> "Fleet":
        """Return a fleet of one new product of this kind, without stock or targets."""
        return self.replace(
            stock=0,
            products=1,
            spread="new",
            remaining_warranty=None,
            known_products=(),
            min_fill_rate=0,
            min_no_stock_out=0,
        )

    def _conflicts(self) -> Iterator[Fault]:
        if -self.scrap_cost > self.purchase_price:
            yield Fault(
                "scrap_cost",
                f"a salvage value of {-self.scrap_cost:,.2f} is above the purchase price "
                f"({self.purchase_price:,.2f}), which is the most",
            )
        lives = self.warranty_years / self.weibull_scale
        if lives > MOST_INTERVALS or lives**self.weibull_shape > _MOST_FAILURES:
            yield Fault(
                "weibull_scale",
                f"is too short for this warranty and shape: the limits are {MOST_INTERVALS:,} "
                f"lives, and {_MOST_FAILURES:.0e} failures if never swapped. Check its unit",
            )
        elif lives > self.intervals:
            yield Fault(
                "intervals",
                f"must be at least {math.ceil(lives):,}, or an interval outlasts a product's life",
            )
        yield from self._share_conflicts()
        yield from self._list_conflicts()

    def _share_conflicts(self) -> Iterator[Fault]:
        if self.remaining_warranty is None:
            return
        if abs((total := sum(self.remaining_warranty)) - 1) > _SHARE_SLACK:
            yield Fault("remaining_warranty", f"the shares add up to {total:.1%}, not 100%")
        if self.spread:
            yield Fault("spread", "says the same as remaining_warranty; give only one of them")

    def _list_conflicts(self) -> Iterator[Fault]:
        if not self.known_products:
            return
        for key in ("spread", "remaining_warranty"):
            if getattr(self, key) is not None:
                yield Fault(key, "says the same as known_products; give only one of them")
        if self.products not in (None, self.size):
            yield Fault("products", f"is {self.products:,}, but the list holds {self.size:,}")
        if self.size > MOST_PRODUCTS:
            yield Fault(
                "known_products", f"holds {self.size:,} products; the limit is {MOST_PRODUCTS:,}"
            )
        longest = self.warranty_years + _YEARS_SLACK
        whole = f"the whole warranty of {self.warranty_years:g} years"
        for row, product in enumerate(self.known_products):
            left = f"{product.warranty_left:.4g} years left"
            if product.warranty_left > longest:
                yield Fault(f"known_products.{row}.warranty_left", f"{left} is more than {whole}")
            elif product.warranty_left and product.warranty_left + (product.age or 0) > longest:
                yield Fault(
                    f"known_products.{row}.age",
                    f"an age of {product.age:.4g} with {left} is more than {whole}",
                )


def example() -> Fleet:
    """Return the ten products of van der Heijden and Iskandar (2011), Table 4; a repair costs 1.

    Returns
    -------
    Fleet

    Examples
    --------
    >>> example().size
    10
    """
    return Fleet(
        weibull_scale=1,
        weibull_shape=2,
        warranty_years=3,
        repair_cost=1,
        purchase_price=1.5,
        products=10,
    )
