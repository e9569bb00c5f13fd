"""The reader's regular expressions. Each matches at one place, and looks only a little way on."""

import re

from fibdoc.reading.tokens.spellings import SPELLINGS

SUBSCRIPTS, SUPERSCRIPTS = "₀-₎ₐ-ₜᵢ-ᵪⱼ", "⁰ⁱ⁴-ⁿ¹²³ʰ-ʸˡ-ˣᴬ-ᵡᶜᶠᶻ"
_LETTERS = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿΑ-ΓΕ-ΡΤ-ώάﬀ-ﬆ\u0300-\u036f"  # Δ and Σ only begin long words
_L = f"[{_LETTERS}]"
_ACCENTED = r"""\\['`^"](?:[aeiouAEIOU]|\{[aeiouAEIOU]\})"""  # as LaTeX has é
_UNINDEXED = r"(?![_(\[0-9])"
_OPERANDS = "alpha|beta|gamma|delta|lambda|phi|psi|rho|theta|sqrt|sin(?!g)|cos"  # n-alpha subtracts

_COUNT = r"[1-9]\d{0,2}(?:\.[1-9]\d{0,2}){0,3}"  # so (0.5) and (1.05) are never labels
_TAG = rf"""(?x:(?:[A-Z]\.)?{_COUNT}(?:\.?[a-h])?['′]?  # 3, 2.1, 4b, A.2
    | [a-hA-H] | [ivx]{{1,4}} | [IVX]{{1,4}} | [*†‡]{{1,3}})"""
_INSIDE = rf"(?:{_TAG}|{_COUNT}(?:[-+]{_COUNT}){{1,4}}|(?:19|20)\d\d)"  # (2-1), [2+3], (2019)
_BRACKETED = rf"(?:\(\ ?{_INSIDE}\ ?\)|\[\ ?{_INSIDE}\ ?\])"
_HEADING = """eqn?|equation|ex|exercise|problem|question|example|part|task|step|no|table|exercice
    |exemple|aufgabe|beispiel|ejercicio|ejemplo|problema|exerc[ií]cio|esercizio"""
_UNIT = "(?:marks?|points?|pts?|punkte?|puntos?)"
_MARKS = rf"\d{{1,3}}(?:\.\d)? ?{_UNIT}\b\.?"
_DOTS = r"(?:…|\.\ ?\.|\*{3}|\\[lc]?dots\b)(?:\ ?[.…*]){0,200}+"
# Dots after a comma or a decimal belong to the mathematics.
_LEADER = rf"""(?:-{{2,200}}+>? | -> | _{{2,200}}+ | → | \\(?:long)?rightarrow
    | (?<![,.…])(?<!,\ )(?<!\.\d)(?<!\.\d\d)(?<!\d{{3}}){_DOTS})"""
_MODULE = r"(?:[a-z]{2,12}\.){0,3}"
_BRACED = r"\{(?:[^{}]|\{[^{}]{0,99}+\}){0,99}+\}"

# What stands round a problem and says what it is, wherever it stands.
_LABEL = rf"""
    (?i:[(\[]\ ?(?:(?:total|marks?|points?):?\ ?\d{{1,3}}|(?:{_HEADING})\.?\ ?{_TAG})\ ?[)\]])
    | (?:{_LEADER}\ ?)?\b(?i:{_HEADING})
      (?:\.?\ ?\#?{_COUNT}[a-h]?\b|(?:\.?\ |\.){_BRACKETED}|\ {_TAG}(?=[.:)]))
      (?!\ ?[-+*/^]?[=<>≥≤]|\ ?[-+*/^]\ ?\d)(?:[.:](?![\d=]))?
    | {_LEADER}\s?{_BRACKETED}(?!\ ?[-+*/^]) | \([*†‡]{{1,3}}\)
    | (?<!\S)(?:-{{3,}}+>?|-->)(?:\ ?{_COUNT})?(?=\ ?(?:\s|$|[,;$]))
    | \\(?:tag\*?|label|eqref|ref|[hv]space\*?)\ ?{_BRACED} | \\tag\ ?\d{{1,3}}
    | \\l?eqno\ ?(?:{_BRACKETED}|{_BRACED}|{_COUNT})
    | [\u2460-\u24fe\u2776-\u2793◦▪▫‣⁃●○■□►▶➢➤\uf0b7]
    | \.\ ?-\ ?_[^_]{{1,60}}_,.{{0,20}}\s?\Z  # the signature after an OEIS formula
    | (?<![=\w])\$?\d\d?\$?(?:\ ?(?:[x×*]|\\times)\ ?|-by-)\$?\d\d?\$?(?=\ matri)
"""
# The same, where a line begins: prompts, quotation marks, headings and a program's preamble.
MARGIN = re.compile(
    rf"""(?P<prompt>(?:In|Out)\ ?\[\d*+\]\ ?(?::=?|=) | >>>?(?=\ ) | \(%[io]\d++\)
      | (?:sage|julia|gp)\ ?[:>])
    | (?:%[A-Za-z]\ )?A\d{{6}}(?::|(?=\ ++{_L})) | %F(?=\ )  # the OEIS
    | (?P<quoted>>)(?!=) | \#{{1,6}}(?=\ ) | sep=. | ```\w*+
    | Q\.?\ ?{_COUNT}[a-h]?(?:[.:)](?![\d=])|(?=\ ?{_BRACKETED}|\ (?!and)[\w$\\]))
    | (?:(?:from\ [\w.]++\ )?import\ [\w.*,\ ]++
      | (?:\w[\w,\ ]{{0,99}}+=\ ?)?{_MODULE}(?:symbols|Symbol|Function|var)\([^()\n]{{0,99}}+\)
      )[\ \t]*+(?=[;\r\n]|$)
    """,
    re.VERBOSE,
)
CONTINUATION = re.compile(r"\.{3,4}:|\.\.\.(?= )")
LISTED = re.compile(rf"({_TAG})(?:\.?(\))|\.(?=\s|[(\[]\w+[)\]]|[A-Z][a-z]{{2}}|\*\*|\$)|:(?!=))")
BRACKETED = re.compile(_BRACKETED)
BULLETED = re.compile(r"(?m)^[ \t]*+•|\A[^=•]*?(?:[a-z]{2}|[.:]) {0,3}•")  # or before any equation
SUBSCRIPT_I = re.compile(r"_ ?\{? ?(?:\\mathrm\{)?i\b")
INDEXED_UNIT = re.compile(rf"(?i)(?<![a-z]){_UNIT}(?=[_(\[][a-z{{]|[-+]\d| ?=)")  # as Pt+1 is
SPACED_OUT = re.compile(r"[_^}] \{ \S")  # as LaTeX is that was recognised from a picture
SPACED_DIGITS = re.compile(r"[0-9](?: [0-9](?!\d))*+(?: \.(?: [0-9](?!\d))++)?")
CLOSED_TAG = re.compile(r"\[/(\w++)\]")

_SPELLED = "|".join(
    re.escape(spelling)
    for spelling in sorted(SPELLINGS, key=len, reverse=True)
    if not spelling.removeprefix("\\").isalpha()
)
_TAGS = "b|i|u|p|em|strong|code|pre|quote|span|div|li|ol|ul|center|size|color|font"

# Tried in this order. The name of each is the lexer's method for it.
_RULES = {
    "invisible": r"[\ufeff\u200b-\u200d\u2060-\u2062\u00ad\u20d7]++|\\!|(?<![_^}\w])\{\}"
    r"|(?<=\[\w)_(?:Integer)?(?=\])"  # Mathematica's a[n_]
    rf"|\\phantom{_BRACED}"
    r"|(?<![\w.])(?:np|sp|sym|[a-z]{4,12})\.(?:[a-z]{2,12}\.){0,2}(?=\w\w++[(\[])",  # modules
    "space": r"[^\S\t]++|\\[,;:\s](?<!\\\n)|[~`£€¥₹]|&nbsp;|\\\n"
    r"|\\(?:\$|(?:pounds|(?:en|thin|med|thick)?space)\b)",
    "marks": rf"(?i:[(\[] ?(?:total:? ?)?{_MARKS}(?: each| total)? ?[)\]]|(?<!\S)(?:- )?{_MARKS})",
    "label": f"(?x:{_LABEL})",
    "address": r"<?(?:https?://|www\.)[^\s)\]]++",
    "item": r"\\(?:item|part)\b(?: ?\[[^\[\]]{0,9}+\])?",
    "comment": rf"(?<!\S)(?:#(?!#)|(?://|%++) ?(?={_L}{{3}})|(?<=[;\]] )%)[^\n]*+|\(\* [^*]*+\*\)",
    "row": r"\\\\(?:\[[\d.]{1,9}(?:pt|mm|ex|em)\])?|(?i:<br ?/?>)",
    "script_tag": r"(?i:[<\[](?P<ending>/?)su(?P<level>[bp])[>\]])",
    "delimiter": r"\$\$?|\\[()\]]|\\\[(?![A-Z][a-z]+\])|##"
    r"|(?i:[<\[]/?(?:i?tex|math|latex)[>\]])|</?m(?:en?|n|d)?>",
    "markup": rf"""(?i:</?(?:{_TAGS})(?: [a-z]{{1,9}}="[^"<>]{{0,99}}+"){{0,9}}+>"""
    r"|\[/?(?P<tag>[a-z]{1,9})(?:=[^\]\n]{0,40})?\])",
    "environment": r"\\(?P<edge>begin|end) ?\{ ?(?P<name>\w++)\*? ?\}"
    r"(?:(?<=\*\})\[[lcr]\]|(?<=array\})\s{0,9}\{(?:[lcr|\s]|@\{[^{}]{0,9}+\}){0,99}+\}"
    r"|(?<=matrix\})\{[lcr|]{2,99}+\}(?!\s*&)"
    r"|(?:(?<=alignedat\})|(?<=alignat\})|(?<=alignat\*\}))(?<!end\{alignedat\})"
    r"(?<!end\{alignat\})(?<!end\{alignat\*\}) ?(?:\{\d\d?\}|\d)"  # how many columns it has
    r"|(?<=enumerate\})\[[^\]\n]{0,60}+\])?",
    "plain_matrix": r"\\[pb]?matrix ?\{",
    "unseen": r"\\(?:left|right) ?\.",
    "imaginary": r"\\mathrm\{i\}",
    "short_root": r"\\sqrt ?[0-9]",
    "command": r"\\sqrt ?\[|\\(?!not=)[A-Za-z]++",
    "worded_sum": rf"(?:[Ss]um|[∑Σ]) from (?P<low>{_L} ?= ?-?\d++)"
    r" to (?P<high>\w(?: ?[-+] ?\d++)?) of\b",
    "worded_index": rf"(?<={_L} )sub (?=[-\d(]|{_L}(?!{_L}))",
    "declared": r"""Symbol\((?P<mark>['"])(?P<letter>\w)(?P=mark)(?:, ?\w++ ?= ?True)*+\)""",
    "spaced_relation": r"[<>] =|(?<= )!=",
    "assignment": r"<-(?= ?matrix\()",  # R's
    "blank": r"_{2,}+(?![^\W\d])",
    "dots": r"\.{2,}+|\. \. \.|\*\*\*",
    "stars": r"\*\*(?:(?=(?P<bold>[^\s*][^*\n]{0,400}(?<!\s))\*\*))?",
    "number": r"(?:[0-9]++|(?<![\w)\]}])(?=\.[0-9]))(?:\.[0-9]++|\{,\}[0-9]++|,0[0-9]++)*+"
    r"(?:\.?[eE][-+]?[0-9]++(?!\.[0-9]))?",
    "script": f"[{SUBSCRIPTS}]++|[{SUPERSCRIPTS}]++",
    "fraction": "[¼-¾⅐-⅞]",
    "word": rf"solve_rec|[ΔΣ](?!{_L}{{3}})|[ΔΣ]?(?:{_L}|{_ACCENTED})++"
    rf"(?:(?<![A-CE-HKM-Z])['’][a-zé]++{_UNINDEXED}"
    rf"|-(?!{_OPERANDS})(?:{_L}{{3,}}+|th\b){_UNINDEXED})*+",
    "spelled": _SPELLED + r"|\t",
    "other": rf"(?:(?![{_LETTERS}{SUBSCRIPTS}{SUPERSCRIPTS}])[^\W\d_])++|[\s\S]",
}
TOKEN = re.compile("|".join(f"(?P<_{name}>{pattern})" for name, pattern in _RULES.items()))
ACCENTED = re.compile(_ACCENTED)
PRICE = re.compile(r"\$\d[^$\\=_^]*+(?:(?<=\s)\$|\Z)")
SHIFT = re.compile(r"[-+]\d(?!\d)")

# The shapes of a numeral that has commas or several points.
THOUSANDS = re.compile(r"[1-9](?:\d{0,2}(?:,\d{3})++|\d?(?:,\d\d)+,\d{3})(?:\.\d++)?")  # or lakhs
DECIMAL_COMMA = re.compile(r"(?:\d++|[1-9]\d{0,2}(?:\.\d{3})++),\d++")
DOTTED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})++")
