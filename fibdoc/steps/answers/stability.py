"""Whether an equilibrium is stable, from the roots of the rules."""

from fibdoc.common.errors import FibdocError
from fibdoc.linear.roots import UNIT, by_size
from fibdoc.proof.equation import Equation
from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.question import Question
from fibdoc.steps import characteristic
from fibdoc.steps.answers.reply import Reply, yes_or_no
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.answers.steady_states import chain_of
from fibdoc.steps.document import Prose, Step
from fibdoc.steps.eigen_section import eigenvalues, located


def stability(setting: Setting, question: Question) -> Reply:
    """Answer whether every solution returns to the equilibrium."""
    answer = setting.answer
    if len(answer.named) > len(answer.sequences):
        raise FibdocError("the rule has a running total")
    if setting.is_one_sequence:
        step, decomposition, what = (
            *setting.sequences.equation,
            "root of the characteristic equation",
        )
    else:
        decomposition, what = (
            characteristic.own_roots(answer.rules, answer.alphabet(), "M"),
            "eigenvalue",
        )
        own = Prose("Leave out anything that is added. A step then multiplies the state by")
        matrix = [Equation(decomposition.A, decomposition.A.value)]
        step = Step("Eigenvalues", [own, matrix, *eigenvalues(decomposition)])
    if decomposition.spectrum.scalars.letters:
        raise FibdocError("it depends on values that are not given")
    largest = decomposition.eigenvalues[0]
    groups = by_size([*dict.fromkeys([UNIT, *(e.root for e in decomposition.eigenvalues)])])
    is_outside, is_stable = UNIT not in groups[0], largest.root not in groups[0]
    notes = []
    if is_stable:
        text = (
            f"It is stable. Every {what} has modulus less than one, the largest being {{}}, so "
            "the gap between any two solutions dies away."
        )
    elif is_outside:
        text = (
            f"It is unstable. The {what} {{}} has modulus more than one, so a small gap can grow."
        )
    else:
        if Cue.STABLE not in question.cues or _is_a_chain(setting):
            raise FibdocError("the largest modulus is exactly one, so it depends on the definition")
        text = (
            f"It is not asymptotically stable. The {what} {{}} has modulus one, so a gap can last."
        )
        notes = ["“Stable” was read as: every solution returns to the equilibrium."]
    if Cue.STABLE in question.cues:
        values = yes_or_no(question, "stable", is_stable)
    else:
        values = yes_or_no(question, "unstable", not is_stable)
    return Reply(values, [Prose(text, located(largest))], [step], notes)


def _is_a_chain(setting: Setting) -> bool:
    chain = chain_of(setting, "")
    return chain is not None and chain.has_stochastic_step
