"""The three roles. Each may do all that those below it may."""

from typing import Literal, get_args

from tianjian.text import Text, t

Role = Literal["tester", "lead", "admin"]
ROLES: tuple[Role, ...] = get_args(Role)
ROLE_NAMES: dict[Role, Text] = {
    "tester": t("试验员", "tester"),
    "lead": t("负责人", "lead"),
    "admin": t("管理员", "admin"),
}


def reaches(role: Role, needed: Role) -> bool:
    return ROLES.index(role) >= ROLES.index(needed)
