"""A ball that holds a value, to show that a number is not zero."""

from flint import acb, acb_poly, ctx

from fibdoc.linear.roots import BITS, precision
from fibdoc.proof.values import Angle, Compound, Value, is_never_zero, is_positive, scale


def is_nonzero(value: Value) -> bool:
    """Whether it is certainly not zero, whatever its symbols are. False settles nothing."""
    if is_never_zero(value) or is_positive(value) or is_positive(scale(value, -1)):
        return True
    with precision(BITS):
        return not ball(value).contains(0)


def ball(value: Value) -> acb:
    """Return a ball that holds the value. With a symbol in it, that is the whole plane."""
    total, anywhere = acb(0), acb("nan", "nan")
    for key, p in value.items():
        if key.powers:
            return anywhere
        root = key.root[0].roots[key.root[1]].ball(ctx.prec) if key.root else acb(0)
        term = acb_poly(p)(root) * acb(key.radicand).sqrt()
        for name, times in key.unknowns:
            if isinstance(name, Angle):
                term *= (name.sign * acb(name.square).sqrt()).acos() ** times
            elif isinstance(name, Compound):
                term *= (ball(name.value).sqrt() if name.is_root else 1 / ball(name.value)) ** times
            else:
                return anywhere
        total += term
    return total
