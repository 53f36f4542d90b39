"""A flag for each option, made from the options' own descriptions."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any

import typer

from mcf_xl.model.option_kinds import YES_NO
from mcf_xl.model.options import SPECS, Options, Spec

Command = Callable[..., None]


def with_flags(reading_only: bool = False) -> Callable[[Command], Command]:
    """Shows Typer a flag for each option in place of the command's `**flags`."""

    def decorate(command: Command) -> Command:
        signature = inspect.signature(command)
        own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        flags = [
            _flag(name, spec)
            for name, spec in SPECS.items()
            if spec.for_reading or not reading_only
        ]
        command.__dict__["__signature__"] = signature.replace(parameters=own + flags)
        command.__annotations__ = {each.name: each.annotation for each in own + flags}
        return command

    return decorate


def _flag(name: str, spec: Spec) -> inspect.Parameter:
    """Values stay text, so that a bad one gets the same message as in a cell or from Python."""
    is_switch = spec.kind is YES_NO
    choices = spec.kind.choices
    option = typer.Option(
        "--" + name.replace("_", "-"),
        help=spec.help + (f" One of: {', '.join(choices)}." if choices and not is_switch else ""),
        metavar=None if is_switch else "VALUE",
        show_default=False,
        rich_help_panel="Reading the input" if spec.for_reading else "Forming the cells",
    )
    kind: Any = bool if is_switch else list[str] | None if spec.kind.repeats else str | None
    return inspect.Parameter(
        name,
        inspect.Parameter.KEYWORD_ONLY,
        default=False if is_switch else None,
        annotation=Annotated[kind, option],
    )


def options_from(flags: Mapping[str, Any]) -> Options:
    return Options.from_pairs(_pairs(flags))


def _pairs(flags: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, given in flags.items():
        for value in given if isinstance(given, list) else [given]:
            yield name, value
