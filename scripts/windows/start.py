"""The portable zip's `trynet` command. It writes nothing in its own folder."""

import os

import platformdirs

cache = os.environ.get("TRYNET_CACHE") or platformdirs.user_cache_dir("trynet")
# Numba would try beside its source first, and on Windows a folder that refuses can hold it for
# hours. The variables also reach the background jobs, which are processes of their own.
os.environ["NUMBA_CACHE_DIR"] = f"{cache}/numba"
os.environ["MPLCONFIGDIR"] = f"{cache}/matplotlib"

from trynet.launch import main  # noqa: E402

main()
