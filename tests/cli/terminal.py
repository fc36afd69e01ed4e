"""Runs a command on a terminal, and types Ctrl-C when its progress line appears.

Prints what the terminal showed, and exits with the command's status.
"""

import os
import pty
import sys


def main(command: list[str]) -> int:
    child, terminal = pty.fork()
    if child == 0:
        os.execvpe(command[0], command, {**os.environ, "TERM": "xterm"})
    shown = b""
    typed = False
    try:
        while chunk := os.read(terminal, 4096):
            shown += chunk
            if b"\riteration" in shown and not typed:
                os.write(terminal, b"\x03")
                typed = True
    except OSError:  # How Linux reports that the command has closed the terminal.
        pass
    sys.stdout.buffer.write(shown)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
