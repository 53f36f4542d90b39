"""Renders workbooks to PNG through LibreOffice and poppler.

python docs/render.py                    the pictures in docs/images, from the sample shop
python docs/render.py BOOK.xlsx FOLDER   each printed page of any workbook
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory


def render(workbook: Path, folder: Path, dpi: int = 110) -> list[Path]:
    """One picture for each page, as the workbook prints."""
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as scratch:
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", scratch]
        subprocess.run([*convert, workbook.resolve()], check=True, capture_output=True)
        pdf = Path(scratch, f"{workbook.stem}.pdf")
        subprocess.run(["pdftoppm", "-png", "-r", str(dpi), pdf, Path(scratch, "page")], check=True)
        pages = sorted(Path(scratch).glob("page-*.png"))
        pictures = [folder / f"{workbook.stem}-{n}.png" for n in range(1, len(pages) + 1)]
        for page, picture in zip(pages, pictures, strict=True):
            picture.write_bytes(page.read_bytes())
    return pictures


if __name__ == "__main__":
    print(*render(Path(sys.argv[1]), Path(sys.argv[2])), sep="\n")
