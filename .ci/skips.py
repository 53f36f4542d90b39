"""Fails if a test skipped for want of a tool that CI installs."""

import platform
import sys
from xml.etree import ElementTree


def main(report: str) -> int:
    unexcused = 0
    for case in ElementTree.parse(report).iter("testcase"):
        for skip in case.iter("skipped"):
            reason = skip.get("message", "")
            if "published data absent" in reason:
                continue
            no_wine = platform.machine() != "x86_64" and "wine" in reason.lower()
            unexcused += not no_wine
            print("NOT TESTED HERE:" if no_wine else "MUST NOT SKIP:", case.get("name"), reason)
    return 1 if unexcused else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
