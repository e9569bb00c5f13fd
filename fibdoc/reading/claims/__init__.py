"""From a typed identity, and the definitions that it rests on, to sides that can be proved."""

from fibdoc.reading.claims.claim import Claim
from fibdoc.reading.claims.definitions import read_definitions
from fibdoc.reading.claims.identities import read_claims
from fibdoc.reading.claims.scope import KNOWN, Scope

__all__ = ["KNOWN", "Claim", "Scope", "read_claims", "read_definitions"]
