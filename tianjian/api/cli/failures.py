"""Why a command failed, as one message."""

import errno

import typer

from tianjian.errors import Refusal
from tianjian.text import Text, t

_SYSTEM = {
    errno.ENOENT: "找不到文件或目录",
    errno.EACCES: "没有权限，或文件正被其他程序使用",
    errno.EPERM: "没有权限",
    errno.EISDIR: "这是目录，不是文件",
    errno.ENOTDIR: "路径中有一段不是目录",
    errno.EEXIST: "已有同名文件",
    errno.ENOSPC: "磁盘已满",
    errno.EROFS: "磁盘是只读的",
    errno.ENAMETOOLONG: "名称太长",
}
# Typer words its usage errors in English only.
_USAGE = {
    "No such command": "没有这个命令",
    "No such option": "没有这个选项",
    "Missing argument": "缺少参数",
    "Missing option": "缺少选项",
    "Invalid value for": "取值不对",
    "Got unexpected extra argument(s)": "多余的参数",
    "Did you mean": "是否想用",
    "Possible options": "是否想用",
    "requires an argument": "后面缺少取值",
}


def explain(failure: BaseException) -> Text:
    if isinstance(failure, Refusal):
        # A driver's or the system's own words, where the refusal was raised from them.
        cause = failure.__cause__
        if failure.code not in ("database_unavailable", "cannot_listen") or cause is None:
            return failure.text
        detail = str(cause).partition("\n")[0]
        return t(f"{failure.text['zh']}（{detail}）", f"{failure.text['en']} ({detail})")
    if isinstance(failure, OSError):
        reason = failure.strerror or str(failure)
        file = failure.filename2 or failure.filename
        chinese = _SYSTEM.get(failure.errno or 0, reason)
        return t(f"{file}：{chinese}", f"{file}: {reason}") if file else t(chinese, reason)
    if isinstance(failure, typer.Abort):
        return t("已取消。", "Cancelled.")
    return _usage(failure)


def _usage(failure: BaseException) -> Text:
    english = chinese = failure.format_message() if isinstance(failure, typer.TyperException) else ""
    if "\n" in english:  # A group that was given no command answers with its help.
        return t(english, english)
    for phrase, translation in _USAGE.items():
        chinese = chinese.replace(phrase, translation)
    command = getattr(getattr(failure, "ctx", None), "command_path", "tianjian")
    return t(f"{chinese}（用法见 {command} --help）", f"{english} (see {command} --help)")
