"""The front end as a whole: from a text to what each stretch of it says."""

from collections.abc import Mapping, Sequence

from fibdoc.reading.meaning.entries import Entry, entries_of
from fibdoc.reading.segments.breaks import formulas_of
from fibdoc.reading.segments.islands import runs_of
from fibdoc.reading.segments.labels import without_labels
from fibdoc.reading.segments.names import Names
from fibdoc.reading.segments.sentences import in_sentences
from fibdoc.reading.segments.uses import with_plain_names, without_variables
from fibdoc.reading.source import Source
from fibdoc.reading.tokens.brackets import grouped
from fibdoc.reading.tokens.lexer import tokens_of
from fibdoc.reading.tokens.page_signs import with_page_signs
from fibdoc.reading.tokens.tables import with_tables


class Passage:
    """A text, taken through each stage. `known` says of each declared name if it has an index."""

    def __init__(
        self,
        text: str,
        known: Mapping[str, bool] = {},
        is_claim: bool = False,
        is_page: bool = False,
    ) -> None:
        self.source = source = Source(text)
        self.tokens = grouped(source, tokens_of(source, flowing=is_claim and "\\" in text))
        outermost = with_tables(source, self.tokens, has_vectors=is_claim)
        outermost = with_page_signs(source, outermost) if is_page else outermost
        named = outermost if is_claim else with_plain_names(outermost)
        named = named if known else without_variables(named)  # a definition may name one so
        self.names = names = Names(named, known, is_claim, is_page)
        formulas = formulas_of(without_labels(runs_of(named, names), names), names)
        self.segments = in_sentences(formulas, names)
        self.entries = entries_of(source, self.segments, names)

    def check(self, entries: Sequence[Entry]) -> None:
        """Refuse the text if one of these entries has a second reading, or none."""
        doubts = [doubt for entry in entries for doubt in entry.found.doubts]
        if doubts:
            hazards = [doubt for entry in entries for doubt in entry.found.hazards]
            raise self.source.ambiguous(doubts, hazards)
        for entry in entries:
            if isinstance(entry.says, Exception):
                raise entry.says
