"""Plays the people of one demo trial, through the same steps that real ones take."""

import io
from collections.abc import Mapping
from datetime import datetime, timedelta
from fnmatch import fnmatchcase
from uuid import uuid4

from PIL import Image, ImageDraw
from sqlalchemy import Connection

from tianjian.api.demo.lab import INSTRUMENTS
from tianjian.api.lab.instruments import register
from tianjian.api.review import handover, signoff, steps
from tianjian.api.review.dossier import load
from tianjian.standards import cells, standard
from tianjian.sync import log, photos, trials
from tianjian.sync.ops import Origin, new_op

_PHONES = {"tester1": "演示手机甲", "tester2": "演示手机乙"}
_PACE = timedelta(seconds=25)


class Crew:
    """Begins with the standard's example as `sheet`, to be altered before it is recorded."""

    def __init__(self, conn: Connection, standard_id: str, maker: str, day: str) -> None:
        self.conn, self.id = conn, str(uuid4())
        self._layout = standard(standard_id).layout
        self._clock = datetime.fromisoformat(f"{day}T08:00+08:00")
        self.sheet = standard(standard_id).example() | {
            "setup/maker": f"{maker}（合成数据）",
            "site/date": day,
        }
        self.sheet |= {"setup/client": "示例委托单位（合成数据）", "site/place": "示例试验地"}
        self._name_instruments()
        trials.ensure(conn, self.id, standard_id, "tester1")

    def _name_instruments(self) -> None:
        by_name = {each.name: each for each in register(self.conn)}
        by_unit = {unit: by_name[name] for name, (_, units) in INSTRUMENTS.items() for unit in units}
        for path in list(self.sheet):
            cell = cells.locate(self._layout, path)
            if cell and cell.table.measured and (used := by_unit.get(cell.field.unit)):
                self.sheet[f"{cell.scope}/instrument/{cell.table.id}/{used.id}"] = used.label

    def matching(self, *patterns: str) -> dict[str, str]:
        return {
            path: v for path, v in self.sheet.items() if any(fnmatchcase(path, each) for each in patterns)
        }

    def leave_out(self, *patterns: str) -> None:
        for path in self.matching(*patterns):
            del self.sheet[path]

    def choose(self, *items: str) -> None:
        """Makes it a commissioned test of one delivered machine, and keeps only what the items need."""
        self.sheet |= {"setup/inspection": "commissioned", "setup/machines": "1", "setup/drawn": "no"}
        self.sheet |= {f"setup/item/{id}": "yes" for id in items}
        self.leave_out("m2/*")
        self.sheet = {path: value for path, value in self.sheet.items() if self._asked(path)}

    def _asked(self, path: str) -> bool:
        place = cells.locate(self._layout, path) or cells.evidence(self._layout, path)
        assert place
        when = (*place.table.when, *(place.field.when if place.field else ()))
        return cells.applies(when, self.sheet) is not False

    def scale(self, pattern: str, factor: float) -> None:
        for path, value in self.matching(pattern).items():
            self.sheet[path] = f"{float(value) * factor:.{len(value.partition('.')[2])}f}"

    def record(self) -> None:
        """The second tester takes the second machine, and the first all the rest."""
        second = self.matching("m2/*")
        self.write("tester1", {path: value for path, value in self.sheet.items() if path not in second})
        self.write("tester2", second)

    def write(self, tester: str, readings: Mapping[str, str], correcting: str | None = None) -> None:
        """With a reason for `correcting`, the values replace those there. Without, they were taken unseen."""
        live = log.state(self.conn, self.id).live if correcting else {}
        ops = []
        for path, value in readings.items():
            self._clock += _PACE
            seen = tuple(op.id for op in live.get(path, ()))
            ops.append(new_op(path, value, seen, correcting)._replace(at=self._clock.isoformat()))
        trials.add_member(self.conn, self.id, tester)
        log.append(self.conn, self.id, ops, Origin(tester, _PHONES[tester]))
        steps.announce(self.conn, self.id)

    def photograph(self, place: str) -> None:
        """A drawing of crop rows stands in for a photo."""
        picture = Image.new("RGB", (640, 480), "#8a6d4b")
        pen = ImageDraw.Draw(picture)
        for row in range(-4, 5):
            far, near = 320 + 45 * row, 320 + 200 * row
            pen.polygon([(far - 13, 150), (far + 13, 150), (near + 65, 480), (near - 65, 480)], "#3f7d3a")
        pen.rectangle((0, 0, 640, 150), "#cfe3f2")
        pen.text((320, 75), "SYNTHETIC", "#14201a", anchor="mm", font_size=48)
        picture.save(content := io.BytesIO(), "JPEG")
        photo = photos.check(content.getvalue())
        photos.put(self.conn, self.id, photo)
        self.sheet[f"{place}/1"] = photo.sha256

    def submit(self) -> None:
        handover.submit(self.conn, self.id, "tester1")

    def review(self) -> None:
        self.submit()
        signoff.review(self.conn, self.id, "lead1", self._version())

    def approve(self, base_url: str) -> None:
        self.review()
        signoff.approve(self.conn, self.id, "lead2", self._version(), base_url)

    def _version(self) -> str:
        return signoff.version(self.conn, load(self.conn, self.id))
