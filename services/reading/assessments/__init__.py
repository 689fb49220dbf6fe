"""Finished assessments from other tools, read with no R."""

import re
from functools import lru_cache

from models.errors import InputError

from ..cells import File
from . import flr, ices, jabba, r_data, synthesis
from .imported import Imported

__all__ = ["Imported", "assessment_in"]


@lru_cache(maxsize=2)  # a form reads its file again at every change
def assessment_in(file: File) -> Imported | None:
    """None for any other kind of file. It goes by what the file holds, not by its name."""
    try:
        if r_data.is_r(file.content):
            return _from_r(file)
        if re.search(
            rb"(?m)(^|\r) *(DERIVED_QUANTITIES|Number_of_active_parameters)", file.content
        ):
            return synthesis.read(file)
        return ices.read(file) if ices.is_ices(file.content) else None
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError):
        raise InputError(
            f"{file.name} is cut short, or is not laid out as its tool writes it. Save it again, "
            "or give its catches and biomass as a table."
        ) from None


def _from_r(file: File) -> Imported:
    objects = r_data.objects_in(file.content)
    found = {
        name: reader
        for name, value in objects.items()
        for reader in (jabba, flr)
        if reader.recognises(value)
    }
    if len(found) != 1:
        held = f"{len(found)} assessments ({', '.join(found)[:200]})" if found else "no assessment"
        raise InputError(
            f"it holds {held}. Save one JABBA fit or one FLStock by itself, as with "
            'save(fit, file = "fit.RData").'
        )
    ((name, reader),) = found.items()
    imported: Imported = reader.read(objects[name])
    return imported
