"""The one exception tree. The CLI prints a refusal as one message; the API answers with its status."""

from tianjian.text import Text


class Refusal(Exception):
    """Something that Tianjian will not do, with a stable code and the cause in words."""

    status = 400

    def __init__(self, code: str, text: Text) -> None:
        super().__init__(text["en"])
        self.code = code
        self.text = text


class Unauthenticated(Refusal):
    status = 401


class Forbidden(Refusal):
    status = 403


class NotFound(Refusal):
    status = 404


class WrongState(Refusal):
    """The request is well formed, but what it acts on is not in a state that allows it."""

    status = 409


class TooLarge(Refusal):
    status = 413


class Unreadable(Refusal):
    """A value or a file that cannot be understood."""

    status = 422


class Throttled(Refusal):
    status = 429


class Unavailable(Refusal):
    """The store cannot do it now (a full disk, a lost connection). Nothing was written."""

    status = 503
