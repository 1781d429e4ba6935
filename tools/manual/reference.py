"""The reference of every exported name and every command, as Markdown."""

import html
import inspect
import re

import groundswell as gs
from groundswell.cli.app import COMMANDS
from groundswell.cli.app import command as command_named

DEFAULT = re.compile(r"\[default: \(?(.*?)\)?(?:; x.*)?\]$")


def api() -> str:
    sections: dict[str, list[str]] = {"Functions": [], "Classes": [], "Errors": []}
    for name in gs.__all__:
        value = getattr(gs, name)
        kind = "Functions"
        if inspect.isclass(value):
            kind = "Errors" if issubclass(value, BaseException) else "Classes"
        sections[kind].append(f"::: groundswell.{name}\n")
    return "".join(f"\n## {kind}\n\n" + "\n".join(each) for kind, each in sections.items())


def commands() -> str:
    return "".join(map(_command, COMMANDS))


def _command(name: str) -> str:
    """What `groundswell NAME --help` says, with the options as a table."""
    command = command_named(name)
    context = command.context_class(command, info_name=f"groundswell {name}")
    usage = " ".join([context.info_name, *command.collect_usage_pieces(context)])
    records = filter(None, (each.get_help_record(context) for each in command.params))
    records = ((flag, DEFAULT.sub(r"Default: \1.", help)) for flag, help in records)
    rows = "".join(f"| <code>{_text(flag)}</code> | {_text(help)} |\n" for flag, help in records)
    table = f"| Option | Meaning |\n|---|---|\n{rows}" if rows else ""
    summary = _text(inspect.cleandoc(command.help))
    return f"\n## {name}\n\n{summary}\n\n```text\n{usage}\n```\n\n{table}"


def _text(text: str) -> str:
    """Plain text, safe in a Markdown table."""
    return html.escape(text, quote=False).translate({ord(c): f"&#{ord(c)};" for c in "|[]*_"})
