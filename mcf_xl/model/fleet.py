"""The physical machines: a type with several copies is several machines that share its work."""

from dataclasses import dataclass, replace

import numpy as np

from mcf_xl.errors import OptionError
from mcf_xl.model.division import divide
from mcf_xl.model.names import find_machine, name_key
from mcf_xl.model.options import Options
from mcf_xl.model.shop import Bools, Floats, Ints, Shop

MOST_EXTRA_COPIES = 2000


@dataclass(frozen=True, eq=False)
class Fleet:
    """One position for each copy; the copies of a type are neighbours."""

    names: tuple[str, ...]  # "Saw", "Drill #1", "Drill #2"
    types: tuple[str, ...]  # the shop's machines
    type_of: Ints
    shared: Bools
    hours: Floats  # available; infinite where unknown

    @classmethod
    def of(cls, shop: Shop, options: Options) -> "Fleet":
        """An option overrides what the machine table says of the same machine."""
        types = shop.machines
        copies = [shop.copies.get(name, 1) for name in types]
        for name, count in options.copies:
            copies[find_machine(name, types, "copies")] = count
        if sum(copies) - len(types) > MOST_EXTRA_COPIES:
            raise OptionError(
                f"The copies add up to {sum(copies):,} machines; "
                f"give at most {MOST_EXTRA_COPIES:,} beyond the first of each type."
            )
        stated = dict(options.available_hours)
        usual = stated.pop("", np.inf)
        hours = np.array([shop.available_hours.get(name, usual) for name in types], float)
        for name, available in stated.items():
            hours[find_machine(name, types, "available_hours")] = available
        shared = np.zeros(len(types), bool)
        shared[[find_machine(name, types, "shared") for name in options.shared]] = True
        type_of = np.repeat(np.arange(len(types)), copies)
        return cls(_copy_names(types, copies), types, type_of, shared[type_of], hours[type_of])

    def named(self, name: str, option: str) -> list[int]:
        """The copies that a name means: "Drill" is all of them, "Drill #2" is one."""
        names = tuple(dict.fromkeys(self.types + self.names))
        found = find_machine(name, names, option)
        if found >= len(self.types):
            return [self.names.index(names[found])]
        return np.flatnonzero(self.type_of == found).tolist()

    def divide_work(self, shop: Shop, part_cell: Ints, machine_cell: Ints, weight: str) -> Shop:
        """The shop with one machine for each copy, and each operation given to one of them."""
        hours = {n: float(h) for n, h in zip(self.names, self.hours, strict=True) if h < np.inf}
        if len(self.names) == len(self.types):
            divided = replace(shop, available_hours=hours)
            divided.__dict__["pairs"] = shop.pairs  # unchanged, and costly to sort again
            return divided
        op_machine = np.searchsorted(self.type_of, shop.op_machine)
        for machine_type in np.flatnonzero(np.bincount(self.type_of) > 1):
            copies = np.flatnonzero(self.type_of == machine_type)
            ops = np.flatnonzero(shop.op_machine == machine_type)
            available = self.hours[copies[0]]
            chosen = divide(shop, ops, part_cell, machine_cell[copies], available, weight)
            op_machine[ops] = copies[chosen]
        type_of = {n: self.types[t] for n, t in zip(self.names, self.type_of, strict=True)}
        today, kinds = shop.current_cells, shop.machine_types
        return replace(
            shop,
            machines=self.names,
            op_machine=op_machine,
            copies={},
            available_hours=hours,
            current_cells={name: today[t] for name, t in type_of.items() if t in today},
            machine_types={name: kinds.get(t, t) for name, t in type_of.items()},
        )


def _copy_names(types: tuple[str, ...], copies: list[int]) -> tuple[str, ...]:
    taken = {name_key(name) for name in types}
    names = []
    for name, count in zip(types, copies, strict=True):
        numbered = [f"{name} #{number}" for number in range(1, count + 1)] if count > 1 else []
        if clash := next((copy for copy in numbered if name_key(copy) in taken), None):
            raise OptionError(
                f'A copy of {name} would be called "{clash}", which is already a machine; '
                "rename that machine."
            )
        names += numbered or [name]
    return tuple(names)
