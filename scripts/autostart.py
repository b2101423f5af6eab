"""Starts Tianjian whenever this user signs in to Windows: `tasks.cmd autostart [FLAG...]`, or `off`."""

import os
import sys
from pathlib import Path

START = Path(__file__).resolve().with_name("start.cmd")


def _quoted(word: str) -> str:
    # Backslashes before a quote are doubled, or `E:\` would swallow its own.
    word += "\\" * (len(word) - len(word.rstrip("\\")))
    return '"' + word.replace("%", "%%") + '"'


def entry(flags: list[str]) -> bytes:
    """cmd reads each line in the code page of that moment, so a Chinese path comes after the switch."""
    command = " ".join(map(_quoted, [str(START), *flags]))
    return f"@echo off\r\nchcp 65001 >nul\r\ntitle Tianjian\r\n{command}\r\n".encode()


def main(flags: list[str]) -> None:
    if not (profile := os.environ.get("APPDATA")):
        sys.exit("此命令只用于 Windows。 This is for Windows. Elsewhere, use the system's service manager.")
    file = Path(profile, "Microsoft/Windows/Start Menu/Programs/Startup/tianjian.cmd")
    if flags == ["off"]:
        file.unlink(missing_ok=True)
        print("田检不再随电脑启动。 Tianjian no longer starts with the computer.")
        return
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(entry(flags or ["--lan"]))
    print(f"今后登录 Windows 时田检会自动启动。 Tianjian now starts when you sign in to Windows.\n{file}")


if __name__ == "__main__":
    main(sys.argv[1:])
