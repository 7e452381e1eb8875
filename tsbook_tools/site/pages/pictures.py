"""Tells the browser each picture's size, so that the text does not move when the picture arrives."""

import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.images import get_image_size

PICTURE = re.compile(r'<img [^<>]*?\bsrc="(?:\.\./)*_images/([^"]+)"[^<>]*?(?=/>)')


def reserve_room(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object) -> None:
    sources = {copy: Path(app.srcdir, source) for source, copy in app.builder.images.items()}

    def sized(picture: re.Match[str]) -> str:
        size = get_image_size(str(sources[picture[1]])) if picture[1] in sources else None
        if not size or re.search(r' (width|height)="|style="height', picture[0]):
            return picture[0]
        return f'{picture[0]}width="{size[0]}" height="{size[1]}" '

    if "body" in context:
        context["body"] = PICTURE.sub(sized, context["body"])
