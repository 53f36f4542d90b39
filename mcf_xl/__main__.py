"""`python -m mcf_xl` is `mcf-xl`."""

from mcf_xl.cli import main

if __name__ == "__main__":
    main()
