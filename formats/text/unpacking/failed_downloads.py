"""Recognising what a failed download leaves in place of a file, such as a pointer or an error page.

Most of these would pass for a small edge list or a list of labels. Each rule here returns the cause
and the way out, as the rest of an error message. A replay runs the rules only to explain why
an input can no longer be read.
"""

import html
import json
import re
from http import HTTPStatus
from typing import NamedTuple

from edgerain.core.values.errors import InputError
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.streams import HEAD_BYTES

ZERO_BYTES = "zero bytes, as a download or a copy leaves when it is cut off. Fetch the file again"
_FETCH_AGAIN = "Check the address and your access to it, and download the file again"
_LONGEST_QUOTE = 100  # characters of a server's own words that a message repeats

_PROLOG = r"(?:\s|<\?xml[^>]*+>|<!--.*?-->|(?!))*+"
_HTML_TAG = re.compile(
    _PROLOG + r"<(?:!doctype\s+html|(?:html|head|body|title|meta|script|style|center|h[1-3]|div"
    r"|pre|br|p|a)(?=[\s/>]))",
    re.I | re.S,
)
_SIGN_OF_MARKUP = re.compile(r"<!doctype|</\w+>|<\w+\s+[-\w:]+=", re.I)
_XML_ERROR = re.compile(
    _PROLOG + r"<((?:\w+:)?(?:errors?|errorresponse|\w*exception(?:report)?|fault))[\s>].*</",
    re.I | re.S,
)
_STATUS_PHRASES = "|".join(re.escape(status.phrase) for status in HTTPStatus if status >= 400)
_ERROR_LINE = re.compile(
    r"(?:(?:http )?error:? )?(?:[45]\d\d(?:: | - |\.? ))?"
    rf"(?:{_STATUS_PHRASES}|(?:page|file|entry|repository|revision) not found|invalid request"
    r"|access denied|invalid username or password|(?:api )?rate limit exceeded|no healthy upstream"
    r"|error code: \d+|upstream connect error .*|access to .* is restricted\. .*)[.!]?",
    re.I,
)
_REDIRECTIONS = "|".join(status.phrase for status in HTTPStatus if 300 < status < 400)
_REDIRECTION = re.compile(
    rf"(?:30\d:? )?(?:(?:{_REDIRECTIONS}|moved temporarily)\.? ?|(?=redirecting to \S*/))"
    r"(?:redirecting to \S+)?",
    re.I,
)
# The words that the keys of an API's error are made of, and those of them that hold its text.
_ERROR_KEY = re.compile(
    r"error|message|msg|detail|status|code|title|type|reason|request|trace|time|path|url|success"
    r"|description|data|result|^ok$",
    re.I,
)
_MESSAGE_KEYS = (
    "message",
    "error_description",
    "error_summary",
    "detail",
    "msg",
    "error",
    "errors",
)


class FailedDownload(InputError):
    """The error for a file that stands in for the data, so that even `check` cannot judge it."""


class _Start(NamedTuple):
    """The first bytes of a file."""

    raw: bytes
    text: str  # without zero bytes, a byte order mark and outer white space, so UTF-16 reads too
    is_whole: bool  # the file has no more than this


def why_no_data(head: bytes, version: int) -> str | None:
    """Return why a file that starts with `head` is a failed download, or None if it is not one.

    `version` is the reading version, as in `reading/versions.py`.
    """
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff").decode(errors="replace")
    return first_match(_RULES, _Start(head, text.strip(), len(head) < HEAD_BYTES), version)


def _only_zero_bytes(start: _Start) -> str | None:
    """Match a file that starts with nothing but zero bytes, as no readable format does."""
    return f"it starts with nothing but {ZERO_BYTES}" if set(start.raw) == {0} else None


def _git_lfs_pointer(start: _Start) -> str | None:
    """Match the line of the version with which every pointer of Git LFS opens."""
    if not re.match(r"version https://(?:git-lfs|hawser)\.github\.com/spec/", start.text):
        return None
    return "it is a Git LFS pointer, and not the data. Run 'git lfs pull' in its repository"


def _git_annex_pointer(start: _Start) -> str | None:
    """Match a first line that is only the path of an annexed object, whose key has two hyphens."""
    if not re.match(r"(?:[./\w]*/)?annex/objects/[\w/]+(?:-\w+)*-{2}\S+(?:\r?\n|\Z)", start.text):
        return None
    return "it is a git-annex pointer, and not the data. Run 'git annex get' or 'datalad get' on it"


def _dvc_pointer(start: _Start) -> str | None:
    """Match YAML that lists its outputs under `outs`, as a .dvc file does."""
    if not (re.match(r"\w+:\s", start.text) and re.search(r"(?m)^outs:\s+- \w+: ", start.text)):
        return None
    return "it is a DVC pointer, and not the data. Run 'dvc pull', and give the file that it names"


def _web_page(start: _Start) -> str | None:
    """Match an opening tag of HTML. More markup must follow, since a vertex may be called <a>."""
    if not (_HTML_TAG.match(start.text) and _SIGN_OF_MARKUP.search(start.text)):
        return None
    title = _text_of("title", start.text) or _text_of("h1", start.text)
    if title.startswith("Google Drive"):
        return (
            f"it is a page from Google Drive{_quoted(title)}, and not the data. Download the file "
            "in a browser, or with a tool such as gdown"
        )
    return (
        f"it is a web page in HTML{_quoted(title)}, and not the data. Download the raw file that "
        "the page stands for, or save the page's table as CSV"
    )


def _error_in_xml(start: _Start) -> str | None:
    """Match XML whose root element is an error, as from S3 and other stores of objects."""
    if not _XML_ERROR.match(start.text):
        return None
    return _server_error(_text_of("message", start.text) or _text_of("code", start.text))


def _error_in_json(start: _Start) -> str | None:
    """Match a short JSON object that has an error's text, and mostly the keys of an error.

    A list or an object under any other key than the error's own could be data, and rules it out.
    """
    try:
        reply = json.loads(start.text) if start.is_whole and start.text[:1] == "{" else {}
    except (ValueError, RecursionError):
        return None
    filled = [key for key, value in reply.items() if value and isinstance(value, list | dict)]
    has_data = any(not re.match("error|detail", key, re.I) for key in filled)
    has_own_keys = 2 * len(list(filter(_ERROR_KEY.search, reply))) >= len(reply)
    message = _message_in(reply)
    return _server_error(message) if message and has_own_keys and not has_data else None


def _error_in_plain_text(start: _Start) -> str | None:
    """Match a file that is only an error such as "404: Not Found", with at most a line of prose."""
    first, *others = start.text.splitlines() or [""]
    is_prose = len(others) <= 1 and all(len(line.split()) > 4 for line in others)
    return _server_error(first) if is_prose and _ERROR_LINE.fullmatch(first.strip()) else None


def _redirection(start: _Start) -> str | None:
    """Match the one line with which a server sends a client on to another address."""
    if not _REDIRECTION.fullmatch(start.text):
        return None
    return (
        "it is a server's redirection to another address, and not the data. Download the file "
        "again and follow redirections, as 'curl -L' does"
    )


def _log_of_wget(start: _Start) -> str | None:
    """Match the time and the address with which wget opens the log that its option -o saves."""
    if not re.match(r"-{2}\d{4}-\d\d-\d\d \d\d:\d\d:\d\d-{2} +\w+://", start.text):
        return None
    return "it is a log of wget, and not the data. Download the file with 'wget -O', not 'wget -o'"


def _http_headers(start: _Start) -> str | None:
    """Match the status line of a reply in HTTP, with a header below it."""
    if not (found := re.match(r"(HTTP/[\d.]+ \d{3}\b[^\r\n]*)\r?\n[-\w]+: ", start.text)):
        return None
    return (
        f"it opens with the headers of a server's reply{_quoted(found[1])}. Download the file "
        "again without them"
    )


_RULES = (
    _only_zero_bytes,
    _git_lfs_pointer,
    _git_annex_pointer,
    _dvc_pointer,
    _web_page,
    _error_in_xml,
    _error_in_json,
    _error_in_plain_text,
    _redirection,
    _log_of_wget,
    _http_headers,
)


def _message_in(reply: object, depth: int = 3) -> str:
    """Return the text of an error in JSON, which may be nested `depth` objects deep, or ""."""
    if not (depth and isinstance(reply, dict)):
        return ""
    values = {key.lower(): value for key, value in reply.items()}
    for value in map(values.get, _MESSAGE_KEYS):
        inner = value[0] if value and isinstance(value, list) else value
        if message := value if isinstance(value, str) else _message_in(inner, depth - 1):
            return message
    return ""


def _text_of(element: str, markup: str) -> str:
    """Return the text with which the first such element opens, or "" if there is none."""
    found = re.search(rf"<(?:\w+:)?{element}\b[^>]*>([^<]*)", markup, re.I)
    return html.unescape(found[1]).strip() if found else ""


def _server_error(words: str) -> str:
    return f"it is an error message from a server{_quoted(words)}, and not the data. {_FETCH_AGAIN}"


def _quoted(words: str) -> str:
    """Return a server's words in brackets after a space, or "" if there are none."""
    return f" ({' '.join(words.split())[:_LONGEST_QUOTE]!r})" if words else ""
