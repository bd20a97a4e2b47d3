"""Whether a problem is about people and their hosts, or about work in a shop."""

from .instance import Instance

GOODS = {"job", "task", "order", "item", "product", "part", "device", "sample"}
IN_A_SHOP = "job", "machine"


def is_about_people(instance: Instance) -> bool:
    """Where goods are worked on, there are no people and hosts."""
    is_shop = any(word and word.lower() in {*GOODS, *IN_A_SHOP} for word in instance.sides)
    return (instance.is_event or _is_staffed(instance)) and not is_shop


def _is_staffed(instance: Instance) -> bool:
    """Pools, a clock and names, as on a hiring day. A lab has codes, such as t1 and m1."""
    if not (instance.pools and instance.clock):
        return False
    sides = instance.jobs, instance.machines
    return any(not any(name[-1].isdigit() for name in names) for names in sides)
