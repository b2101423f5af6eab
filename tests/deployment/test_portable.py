"""Offices run Windows, which these tests do not. Reading the source stands in for that."""

import ast
from pathlib import Path

import tianjian

POSIX_MODULES = {"fcntl", "grp", "pty", "pwd", "resource", "syslog", "termios", "tty"}
POSIX_NAMES = {
    *("fork", "getuid", "geteuid", "getgid", "chown", "fchmod", "killpg", "setsid", "statvfs", "uname"),
    *("mkfifo", "O_DIRECTORY", "O_NOFOLLOW", "SIGKILL", "SIGHUP", "SIGALRM", "SIGPIPE", "SIGUSR1", "alarm"),
    *("AF_UNIX", "SO_REUSEPORT", "MSG_DONTWAIT", "add_signal_handler", "tzset", "fdatasync"),
}


class AsOnWindows(ast.NodeTransformer):
    def visit_If(self, node):
        if ast.unparse(node.test) == "sys.platform == 'linux'":
            node.body = []
        return self.generic_visit(node)


def faults(source):
    for node in ast.walk(AsOnWindows().visit(ast.parse(source))):
        match node:
            case ast.Import(names=names) if {alias.name for alias in names} & POSIX_MODULES:
                yield node.lineno
            case ast.ImportFrom(module=module, names=names):
                if module in POSIX_MODULES or {alias.name for alias in names} & POSIX_NAMES:
                    yield node.lineno
            case ast.Attribute(attr=name) if name in POSIX_NAMES:
                yield node.lineno
            # Windows would use the local code page.
            case ast.Call(func=ast.Attribute(attr="read_text" | "write_text" as name)):
                given = len(node.args) > (name == "write_text")
                if not given and "encoding" not in {keyword.arg for keyword in node.keywords}:
                    yield node.lineno


def test_the_check_sees_what_it_is_for():
    assert sorted(
        faults("import fcntl\nfrom os import fork\nos.getuid()\nfile.read_text()\nos.getpid()")
    ) == [1, 2, 3, 4]
    assert list(faults('if sys.platform == "linux":\n  import pwd\nelse:\n  import grp')) == [4]


def test_the_package_makes_no_posix_only_call():
    files = Path(tianjian.__file__).parent.rglob("*.py")
    assert [f"{file}:{line}" for file in files for line in faults(file.read_bytes())] == []
