"""The cells in the gradebook of a course that permcx 0.1 laid out. This record never changes."""

_WITH_FIVE = ("1", "2-1", "2-2", "3", "4", "4-1", "4-2", "5-1", "5-2", "5-3", "7", "8")
_EXERCISES = dict.fromkeys(_WITH_FIVE, 5) | {"6": 3, "9": 4}
_WRITTEN = "1-5 2-2-3 3-5 4-5 4-1-5 4-2-4 4-2-5 5-2-5 5-3-4 6-1 6-2 6-3"


def unknown_to_first_courses(cell_id: str) -> bool:
    """Whether such a course has this cell's worksheet, but not the cell."""
    part, number = cell_id.split("-", 1)
    chapter, position = number.rsplit("-", 1)
    if chapter not in _EXERCISES:
        return False
    if part == "written":
        return number not in _WRITTEN.split()
    return int(position) > _EXERCISES[chapter]
