"""A way to add a fishery: read, estimate, check, save. Each page under `/data?from=` is one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, TypeVar

from dash import Dash, Input, Output, State, dcc, get_relative_path, html, no_update
from dash.development.base_component import Component

from components.layout.header import header
from components.layout.markup import slot
from components.layout.progress import progress
from models.errors import InputError
from services.jobs import Job
from services.reading import File
from services.server import access

from .forms import Reply, files_in, refusal, replies_to, reply

Read = TypeVar("Read")
Controls = Mapping[str, Input | State]


@dataclass(frozen=True)
class Source(Generic[Read]):
    """Any stage may raise InputError, which is shown in place of the verdict."""

    name: str  # in its address, and the id of the store that its files are put in
    offer: str  # it follows "Or start from"
    layout: Callable[[str], list[Any]]  # given the id of any saved fishery that is being changed
    read: Callable[["Form"], Read | None]  # None if there is nothing to estimate yet
    estimate: Callable[[Read, "Form"], Job | None]  # None if it has not been asked for
    check: Callable[[Read, Any, "Form"], Any]  # the verdict on the job's result
    save: Callable[[Read, Any, "Form"], str]  # the address to go on to
    verdict_slot: str
    example: Callable[[], Sequence[File]] = tuple
    controls: Controls = field(default_factory=dict)  # an Input among them starts it again
    for_saving: Controls = field(default_factory=dict)
    explain: Callable[[InputError], Component] = refusal

    @property
    def inputs(self) -> Controls:
        return {
            "given": Input(self.name, "data"),
            "ended": Input(f"{self.name}-ended", "data"),
            "editing": State("editing", "data"),
            **self.controls,
        }

    @property
    def whole_form(self) -> Controls:
        every = {**self.inputs, **self.for_saving}
        return {name: State(e.component_id, e.component_property) for name, e in every.items()}


@dataclass
class Form:
    """One request: what the controls sent, and what the stages add to the page as they go."""

    source: Source[Any]
    sent: Reply
    slots: dict[str, Any] = field(default_factory=dict)
    figures: dict[str, Any] = field(default_factory=dict)
    stages: list[str] = field(default_factory=list)  # each shows the cards of class needs-STAGE

    @property
    def is_example(self) -> bool:
        return "example" in self.sent["given"]

    def files(self) -> Sequence[File]:
        return self.source.example() if self.is_example else files_in(self.sent["given"])


def page(source: Source[Any], editing: str, asked: Mapping[str, str]) -> list[Component]:
    """The rest of its address is `asked`."""
    access.must_edit()
    contents = [*source.layout(editing), html.Div(hidden=True, **slot("stage"))]
    return [
        header(),
        html.Main(contents, className=f"adding stack {source.name}"),
        dcc.Store(id="editing", data=editing),
        dcc.Store(id=f"{source.name}-asked", data=dict(asked)),
        *(dcc.Store(id=source.name + end, data={}) for end in ("", "-ended", "-shown", "-saved")),
    ]


def show(source: Source[Any], **sent: Any) -> Any:
    """The form as far as it is sound."""
    if not (sent["given"] or sent["editing"]):
        return no_update
    form, verdict = Form(source, sent), None
    try:
        read, job = _estimated(form)
        if job and job.state == "done":
            verdict = source.check(read, job.result, form)
        elif job:
            form.stages.append("job")
            verdict = progress(job.id, job.state, job.doing, source.name)
    except InputError as error:
        verdict = source.explain(error)
    stages = [html.I(className=f"has-{each}") for each in form.stages]
    slots = {source.verdict_slot: verdict, "stage": stages, "save-problem": None, **form.slots}
    return reply(slots, form.figures)


def save(source: Source[Any], **sent: Any) -> Any:
    form = Form(source, sent)
    try:
        read, job = _estimated(form)
        if job and job.state == "done":
            return {"go": get_relative_path(source.save(read, job.result, form))}
    except InputError as error:
        return reply({"review": None, "save-problem": source.explain(error)})
    return show(source, **sent)


def _estimated(form: Form) -> tuple[Any, Job | None]:
    access.must_edit()
    read = form.source.read(form)
    return read, None if read is None else form.source.estimate(read, form)


def register(app: Dash, source: Source[Any]) -> None:
    replies_to(app, f"{source.name}-shown", partial(show, source), source.inputs)
    button = f"{source.name}-save"
    replies_to(
        app,
        f"{source.name}-saved",
        partial(save, source),
        {"save": Input(button, "n_clicks"), **source.whole_form},
        running=[(Output(button, "disabled"), True, False)],
        prevent_initial_call=True,
    )
