"""Following the advice of an error or a warning, to see whether the changed command is accepted.

    call = Call.of("weights", weights="degrees:edges.csv", output="w.txt")
    assert not bad_advice(call)

The advice is parsed from the real message, in which every option is marked as a mention. Commands
run in this process and in the current folder.
"""

import ast
import re
from dataclasses import dataclass
from typing import NamedTuple

from edgerain import commands
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import for_shell
from edgerain.formats.graphs.registry import FORMATS
from edgerain.options import COMMANDS, DRAWING_OPTIONS
from edgerain.progress import Progress

# The arguments for a command that a message tells us to use. Each makes 24 vertices.
ARGUMENTS = {
    "generate": {"weights": "list:2x12,22x3"},
    "gnp": {"n": 24, "p": 0.2},
    "gnm": {"n": 24, "m": 30},
    "events": {"weights": "list:2x12,22x3"},
    "hypergraph": {"weights": "list:2x12,22x3", "sizes": 3},
}
# The values to try where advice names an option but no value. One of them must be accepted. A
# switch has none, so advice to give one cannot be followed unless it says `fit=True` in Python.
VALUES = {
    "affinity": [((2, 1, 1), (1, 2, 1), (1, 1, 2))],
    "bipartite": ["list:30x3"],
    "column": ["1,2", "2,3", 2, 1],
    "communities": [3],
    "dimension": [2],
    "edges": [30],
    "encoding": ["cp1252", "cp1251", "utf-16"],
    "format": ["edgelist"],
    "in_weights": ["list:2x12,22x3"],
    "label_column": [2, 3],
    "m": [30],
    "mean_degree": [2, 0.2],
    "mixing": [0.6, 1],
    "n": [48],
    "name_column": [1],
    "p": [0.2],
    "scheduler": ["local"],
    "shard": [(0, 2)],
    "shards": [2],
    "sheet": [1, 2, "first"],
    "sizes": [3],
    "vertices": ["v.csv"],
    "weight_column": [3, 4, 5, "weight", "cost"],
}

_MENTION = re.compile("\ufdd0(.*?)\ufdd1(.*?)\ufdd2", re.DOTALL)
_KEYWORD = re.compile(r"`(?:Model\(\.\.\., )?(\w+)(?:=(.*?))?\)?`")
_VERB = re.compile(
    r"\b(give|add|drop|choose|raise|lower|rescale|needs(?= <)|to work is|use|write)\b",
    re.IGNORECASE,
)
_END_OF_CLAUSE = re.compile(r",? or |[;:()]|,(?! and )(?! in (?:its|their) place) ")
_ENDINGS = {ending: name for name, endings in FORMATS.items() for ending in endings}
# These errors accept an option, but want another with it, or other weights for a fit.
_ASKS_FOR_MORE = re.compile(r"<\d+>( with <\d+>)? (needs|goes with|cannot succeed)(?!.*not both)")
_FORMAT_REFUSES = re.compile(rf"(^|, and )({'|'.join(FORMATS)}) ")


@dataclass(frozen=True)
class Call:
    """A command with its arguments and options, as the keywords of Python."""

    command: str
    items: tuple

    @staticmethod
    def of(command, **keywords):
        return Call(command, tuple(sorted(keywords.items())))

    @property
    def keywords(self):
        return dict(self.items)

    def changed(self, drop=(), **give):
        kept = {name: value for name, value in self.items if name not in drop}
        return Call.of(self.command, **kept | give)

    def __str__(self):
        return " ".join([self.command, *(f"{name}={value!r}" for name, value in self.items)])


class Said(Progress):
    """What a call answered: its error, if it was refused, and its warnings."""

    def __init__(self):
        self.error, self.warnings = None, []

    def warn(self, text, category=UserWarning):
        self.warnings.append(text)


class Proposal(NamedTuple):
    """One way out that a message offers."""

    words: str  # the clause that offers it
    calls: list  # the changed call, once for each value that is tried; none if it cannot be made
    added: frozenset = frozenset()  # the options that it gives; "format" for another format
    dropped: frozenset = frozenset()


def answer(call):
    """Run a call, and return what it said."""
    said = Said()
    try:
        if COMMANDS[call.command].model_keywords:
            commands.draw(call.command, call.keywords, said)
        else:
            getattr(commands, call.command)(call.keywords, said)
    except InputError as error:
        said.error = error.message
    # No call here reads a manifest, so such an error would hide a fault behind a refusal.
    assert "manifest is damaged" not in (said.error or ""), f"{call}: {said.error}"
    return said


def bad_advice(call, answer=answer):
    """Run a call, follow all that it advises, and describe each piece of advice that fails."""
    said = answer(call)
    messages = filter(None, [said.error, *said.warnings])
    return [fault for message in messages for fault in follow(call, message, answer)]


def follow(call, message, answer=answer):
    """Follow one message's advice, and describe each way out that is refused for what it changed.

    A changed call may still be refused for a second mistake, or ask for one more option.
    """
    faults = []
    for proposal in proposals(call, message):
        errors = [answer(changed).error for changed in proposal.calls]
        if all(_is_refused_for(proposal, call, message, error) for error in errors):
            outcome = for_shell(errors[0]) if errors else "it cannot be followed"
            faults.append(f"{call}\n  {for_shell(message)}\n  '{proposal.words}': {outcome}")
    return faults


def proposals(call, message):
    """Return every way out that a message offers to the call which caused it."""
    text, mentions = _with_placeholders(message)
    found, subjects = [], _subjects(message)
    for sentence in re.split(r"\. (?=[A-Z<])", text):
        verb = None
        for clause in _END_OF_CLAUSE.split(sentence):
            if own := _VERB.search(clause):
                verb, clause = own[1].lower(), clause[own.start() :]
            elif clause.startswith(("because", "which", "unless", "not both")):
                verb = None
            named = [mentions[int(k)] for k in re.findall(r"<(\d+)>", clause)]
            words = re.sub(r"<(\d+)>", lambda k: mentions[int(k[1])].shell, clause).strip()
            found += _in_clause(call, verb, words, named, subjects)
    return found


class _Mention(NamedTuple):
    shell: str
    name: str
    values: list  # the value that the mention states, or nothing


def _with_placeholders(message):
    """Return the message with <0>, <1> and so on in place of its options, and those options."""
    mentions = []

    def placeholder(match):
        keyword = _KEYWORD.fullmatch(match[2])
        if not keyword or keyword[1] not in DRAWING_OPTIONS:
            return match[1]
        try:
            values = [ast.literal_eval(keyword[2] or "")]
        except (SyntaxError, ValueError):
            values = []
        mentions.append(_Mention(match[1], keyword[1], values))
        return f"<{len(mentions) - 1}>"

    return _MENTION.sub(placeholder, message), mentions


def _subjects(message):
    """Return the options that a message is about: those before its reason and its advice."""
    text, mentions = _with_placeholders(message)
    cause = re.split(r", because |\. [A-Z]| is for the file of ", text)[0]
    cause = re.sub(r"^<\d+> sets the format", "", cause)
    names = [mentions[int(k)].name for k in re.findall(r"<(\d+)>", cause)]
    return list(dict.fromkeys(names + ["format"] * bool(_FORMAT_REFUSES.search(cause))))


def _in_clause(call, verb, words, named, subjects):
    """Return the ways out in one clause of a message that is about the options `subjects`."""
    lower, at_fault = words.lower(), [name for name in subjects if name in call.keywords]
    if len(at_fault) > 1 and at_fault[-1] == "format":  # The format only refused the other one.
        at_fault.pop()
    if lower in ("drop one", "give one of them"):
        if len(at_fault) < 2:
            return [Proposal(words, [])]
        return [_dropping(call, words, [name]) for name in at_fault]
    if lower in ("drop it", "drop the option"):
        return [_dropping(call, words, at_fault[:1])]
    if lower == "give both":
        missing = [name for name in subjects if name not in at_fault]
        return [_giving(call, words, [_Mention("", name, _as_switch(name)) for name in missing])]
    if lower == "neither":
        return [_dropping(call, words, at_fault)]
    if verb == "drop" and named:
        return [_dropping(call, words, [each.name for each in named])]
    if verb == "write" and (endings := _endings_in(words)):
        calls = [call.changed(["format"], output=f"g{ending}") for ending in endings]
        return [Proposal(words, [each], frozenset(["format"])) for each in calls]
    if other := re.match(rf"(?:use|give) ({'|'.join(ARGUMENTS)})\b", lower):
        arguments = COMMANDS[call.command].arguments if other[1] != call.command else ()
        replaced = at_fault[-1:] if "in its place" in lower else []
        kept = call.changed([*arguments, *replaced]).keywords
        return [_giving(Call.of(other[1], **ARGUMENTS[other[1]] | kept), words, named)]
    if verb == "needs":
        named = [each for each in named if each.name not in call.keywords]
    if verb is None:  # Without a verb, only an option with a new value is advice.
        named = [each for each in named if each.values and not _is_given(each, call)]
    if not named:
        return []
    if " in place of " in lower:
        return [_giving(call.changed([named[-1].name]), words, named[:-1])]
    if re.search(r"in (its|their) place", lower):
        return [_giving(call.changed(at_fault[-1:]), words, named)]
    return [_giving(call, words, named)]


def _as_switch(name):
    """Return the value that turns a switch on, or no value if the option is not a switch."""
    return [] if name in VALUES else [True]


def _is_given(mention, call):
    return mention.name in call.keywords and str(call.keywords[mention.name]) == str(
        *mention.values
    )


def _endings_in(words):
    by_name = [".txt"] * ("edge list" in words) + [".parquet"] * ("Parquet" in words)
    return by_name + [each for each in re.findall(r"\.\w+", words) if each in _ENDINGS]


def _dropping(call, words, names):
    given = frozenset(names) & call.keywords.keys()
    return Proposal(words, [call.changed(given)] if given else [], dropped=frozenset(given))


def _giving(call, words, named):
    calls = [call]
    for each in named:
        values = each.values or VALUES.get(each.name, [])
        calls = [one.changed(**{each.name: value}) for one in calls for value in values]
    return Proposal(words, calls, frozenset(each.name for each in named))


def _is_refused_for(proposal, call, message, error):
    """Return whether `error`, the answer to the changed call, shows that the advice was bad."""
    if error is None:
        return False
    if error == message:
        return True
    before, now = set(_subjects(message)), set(_subjects(error))
    further = proposals(proposal.calls[0], error)
    if back := [each for each in further if each.added & proposal.dropped]:
        # The advice goes round in a circle, unless it now states another value for the option.
        return not any(_states_new_value(each, call, proposal.dropped) for each in back)
    if _ASKS_FOR_MORE.match(_with_placeholders(error)[0]):
        return False
    if proposal.added:
        # A reader's error may name the option only in its advice, as in "Drop --two-mode".
        undone = {name for each in further for name in each.dropped if len(each.dropped) == 1}
        return bool(proposal.added & (now | undone))
    return bool(now - {"format"}) and now <= before


def _states_new_value(proposal, call, names):
    """Return whether a proposal spells out a value for one of `names` that `call` did not have."""
    return len(proposal.calls) == 1 and any(
        value != call.keywords[name] and f" {value}" in proposal.words
        for name, value in proposal.calls[0].items
        if name in names
    )
