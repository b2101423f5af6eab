"""A tab that Playwright does not drive. Those that it drives are kept in focus, and so cannot be frozen."""

import itertools
import json

from tests.support.server import wait_for


class BareTab:
    """Takes a DevTools session with the browser, and the id of a context that was made through it."""

    def __init__(self, session, context, url):
        self._session, self._ids, self._answers = session, itertools.count(), {}
        self._target = session.send(
            "Target.createTarget", {"url": "about:blank", "browserContextId": context}
        )
        self._attached = session.send("Target.attachToTarget", self._target)
        session.on("Target.receivedMessageFromTarget", self._receive)
        self.goto(url)

    def _receive(self, event):
        if event["sessionId"] == self._attached["sessionId"]:
            message = json.loads(event["message"])
            self._answers[message.get("id")] = message

    def send(self, method, **parameters):
        id = next(self._ids)
        message = json.dumps({"id": id, "method": method, "params": parameters})
        self._session.send("Target.sendMessageToTarget", self._attached | {"message": message})
        # Playwright delivers events only during a call.
        answer = wait_for(lambda: self._session.send("Browser.getVersion") and self._answers.get(id), method)
        assert "error" not in answer, answer
        return answer["result"]

    def goto(self, url):
        self.send("Page.navigate", url=url)

    def evaluate(self, script, *arguments):
        """Takes an expression, or a function with its argument."""
        expression = f"({script})(...{json.dumps(arguments)})" if arguments else script
        answer = self.send("Runtime.evaluate", expression=expression, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def close(self):
        self._session.send("Target.closeTarget", self._target)
