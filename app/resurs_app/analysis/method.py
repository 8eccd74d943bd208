"""The declaration of a method, and the list of them all."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from resurs_app.forms import Field
from resurs_app.forms.common import TIME_UNIT

if TYPE_CHECKING:
    from resurs_app.analysis.answer import Answer
    from resurs_app.analysis.task import Task

METHOD_KEYS = ("interval", "gamma", "trend", "group", "forecast", "cost", "maintenance")


@dataclass(frozen=True)
class Method:
    """`purpose` is the line on when to use it; `examples` maps example files to their labels.

    The texts are untranslated. The calculation and its wording load only when first needed.
    """

    key: str
    title: str
    purpose: str
    fields: Sequence[Field]
    examples: Mapping[str, str]

    @property
    def all_fields(self) -> Sequence[Field]:
        return (TIME_UNIT, *self.fields)

    @property
    def analyse(self) -> "Callable[[Task], Answer]":
        analyse: Callable[[Task], Answer] = _part(self.key, "analysis").analyse
        return analyse

    @property
    def wording(self) -> Mapping[str, str]:
        wording: Mapping[str, str] = _part(self.key, "notice_texts").NOTICE_TEXTS
        return wording


def method_named(key: str) -> Method:
    method: Method = _part(key, "form").METHOD
    return method


def _part(key: str, part: str) -> ModuleType:
    return import_module(f"resurs_app.methods.{key}.{part}")
