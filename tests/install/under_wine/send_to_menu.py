"""Does what Explorer does for Send to: runs the shortcut with the files' names after its own."""

import subprocess
import sys
from pathlib import Path

import pythoncom
from win32com.shell import shell, shellcon

link = pythoncom.CoCreateInstance(
    shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
)
menu = Path(shell.SHGetFolderPath(0, shellcon.CSIDL_SENDTO, None, 0))
link.QueryInterface(pythoncom.IID_IPersistFile).Load(str(menu / "MCF Form Cells.lnk"))
files = subprocess.list2cmdline(sys.argv[1:])
# Wine's GetPath has only the code page's letters; the shortcut's list of items has them all.
program = shell.SHGetPathFromIDListW(link.GetIDList())
sys.exit(subprocess.call(f'"{program}" {link.GetArguments()} {files}'))
