"""A store that has gone back in time takes in the reports that were issued meanwhile."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from tianjian.api.settings import Settings
from tianjian.api.store.carried import Shelf
from tianjian.api.store.database import Store
from tianjian.api.store.report_copies import DAMAGE, Source, folders_of, in_folder, name_of, numbers_of
from tianjian.api.store.tables import LAST_NUMBERS
from tianjian.errors import WrongState
from tianjian.sync.tables import insert_if_absent
from tianjian.text import Text, join, t

_CERTAIN = t("报告编号接着已签发的最后一份排。", "Report numbers go on from the last that was issued.")
_IN_DOUBT = t(
    "无法确定备份之后还签发过哪些报告。下次批准前，须由负责人填写最后用过的报告编号。\n"
    "若别处还有备份目录，可加 --backup-dir 再恢复一次。",
    "Which reports were issued since the backup cannot be told. Before the next approval, a lead must state "
    "the last number used.\nIf there is a backup folder elsewhere, restore again with --backup-dir.",
)


@dataclass
class Intake:
    #: The numbers of the reports that were added, or added to.
    taken: set[str] = field(default_factory=set)
    #: Why each was left out, by its name.
    left: dict[str, Text] = field(default_factory=dict)
    #: Whether a source has shown that no other report was issued.
    complete: bool = False

    def news(self) -> list[Text]:
        numbers = sorted(self.taken)
        taken = t(
            f"已找回备份之后签发或撤回的报告：{'、'.join(numbers)}。",
            f"Reports issued or withdrawn since the backup were carried over: {', '.join(numbers)}.",
        )
        return [taken] * bool(numbers) + list(self.left.values())

    def summary(self) -> Text:
        return join([*self.news(), _CERTAIN if self.complete else _IN_DOUBT], "\n", "\n")


def take_in(store: Store, sources: Iterable[Source]) -> Intake:
    """Adds every report, withdrawal and statement that the store lacks, from the first source to have it."""
    intake, damaged = Intake(), set[str]()
    with store.read() as conn:
        shelf, numbers = Shelf(conn), numbers_of(conn)
        held = {name_of(*key): tables for key, tables in shelf.index(conn).items()}
    before = set(held)
    for source in sources:
        for name, offer in source.offers.items():
            if offer.tables <= held.get(name, set()):
                continue
            try:
                parcel = offer.pack()
                with store.write() as conn:
                    shelf.take_in(conn, parcel)
            except WrongState as clash:
                where = t(f"它仍在 {source.place}", f"It stays in {source.place}")
                intake.left[name] = join([clash.text, where], "", " ")
            except DAMAGE:
                damaged.add(name)
                intake.left[name] = t(
                    f"{source.place} 中的 {name} 已损坏。", f"{name} in {source.place} is damaged."
                )
            else:
                held[name] = held.get(name, set()) | offer.tables
                intake.taken.add(parcel.number)
                intake.left.pop(name, None)
        for row in source.numbers:
            if row["stated_by"] and row not in numbers:
                with store.write() as conn:
                    insert_if_absent(conn, LAST_NUMBERS, row)
        # A source that lacks one of the store's own reports had stopped following it.
        following = source.live and before <= source.offers.keys()
        intake.complete |= following and all(row["stated_by"] for row in source.numbers)
    if damaged & intake.left.keys():
        intake.complete = False
    return intake


def catch_up(store: Store, settings: Settings) -> Intake:
    """For a store that went back without `tianjian restore`: by pg_restore, or a copied file."""
    sources = [each for each in map(in_folder, folders_of(store, settings)) if each.offers or each.numbers]
    return take_in(store, sources) if sources else Intake()
