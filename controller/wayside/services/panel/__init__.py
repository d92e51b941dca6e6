"""The live panel: a web server over the mirror, and the page in `static/`.

A browser asks for what it has on screen, and asks again when it has drawn that. Nothing is queued for it, so
a slow one costs only its own view. Only `server` and what it imports need aiohttp, an extra.
"""

MISSING = "it needs aiohttp, which the extra 'panel' installs: pip install '.[panel]' in wayside's folder"
