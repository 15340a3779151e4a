"""This module holds the report's sentences.

Those of a rule set are kept with its data, and the warnings are in `engine.cautions`.
`{name}` is filled in; `^{…}` and `_{…}` are read by `document.marked`.
"""

from ..engine import Verdict

# Front matter
MPE_TITLE = "Maximum Permissible Exposure"
EVALUATION_TITLE = "RF Exposure Evaluation"
EXEMPTION_TITLE = "RF Exposure Exemption"
SAR_EXEMPTION_TITLE = "RF Exposure: Exemption from SAR Evaluation"
MIMO_PROCEDURE = "KDB 662911 D01 (directional gain), summed chain by chain"
SUM_PROCEDURE = "47 CFR §1.1307(b)(3)(ii)(B) (several sources)"
REFLECTION_PROCEDURE = "OET Bulletin 65 (reflection)"
OUTCOMES = {
    Verdict.PASS: "Pass",
    Verdict.EXEMPT: "Exempt from further evaluation",
    Verdict.INCONCLUSIVE: "Inconclusive: more evidence is needed",
    Verdict.FAIL: "Fail: a limit is exceeded",
}
DECISION_RULE = (
    "Simple acceptance: a result is within its limit if its unrounded value does not exceed it. "
    "The highest power of the tune-up range is used, or the measured power where that is higher. "
    "No measurement uncertainty is added."
)
ROUNDED_TEST = " The SAR test exclusion is the exception: it is rounded as KDB 447498 prescribes."
UNCHECKED_DRAFT = (
    "Draft, not for filing. It rests on data that was not compared with a copy of the rule: "
    "{titles}."
)
UNDECLARED = "Open: the result depends on a declaration that has not been made"
FIRST_ISSUE = "First issue"
DRAFT_AMENDMENT = "Not issued yet"
REPLACES_EARLIER = "This issue replaces all earlier ones."
END = "End of report"
ISSUED_BY = "{name}, on {date}, as issue {number}"

# Rules
USED_ROWS = "Only the rows that apply to this product are shown."
SUPERSEDED = " It is superseded by {successor}."
FIELD_TABLE_NOTE = "f is the frequency in MHz, and fields are rms values."

# Equations and limits
PULSES = (
    "During a pulse, exposure may be at most {factor:g} times the level ({citation}). A ratio "
    "that is marked § is therefore the ratio at 100 % duty, divided by {factor:g}."
)
FAR_FIELD = "In the far field, the power density at a distance from an antenna is"
REFLECTION = " k is {factor}, for {meaning} (OET Bulletin 65)."
FAR_FIELD_TERMS = (
    "with S in W/m², the equivalent isotropically radiated power (EIRP) in W and the separation D "
    "in m.{reflection}"
)
SYMBOLS = (
    "S = power density, in W/m²",
    "EIRP = equivalent isotropically radiated power, in W",
    "D = separation distance, in m",
)
REFLECTION_SYMBOL = "k = {factor}, for {meaning} (OET Bulletin 65)"
RATIO_TERMS = (
    "One mW/cm² is 10 W/m². The ratio is S over its limit and may be at most 1; the compliance "
    "distance is where it equals 1."
)
EIRP_SUM = "Powers are listed in dBm and gains in dBi, and are made linear after this sum:"
RADIATED = "A power that is marked as radiated already includes the antenna gain."
ERP = "ERP is EIRP less {dipole_db} dB."
FROM_FIELD_STRENGTH = (
    "A field strength E (V/m), measured at d (m), gives an EIRP of (E·d)^{2}/30 W."
)
COIL_POWER = (
    "For a coil, the power is what goes into it. No EIRP is calculated, and an exemption takes "
    "that power."
)
CHAINS = (
    "With several chains the power is ΣP_{i}. The EIRP is (Σ√(P_{i}G_{i}))^{2} for correlated "
    "signals and ΣP_{i}G_{i} for uncorrelated ones, and the listed gain is the directional gain, "
    "EIRP/ΣP_{i}."
)
E_FIELD = "The electric field is E = √(120π·S). Its ratio is squared, so that ratios add."

# Loops and measured fields
LOOP = (
    "Inside λ/2π a loop is taken as a magnetic dipole. Its moment m follows from the field "
    "strength E that the emissions test found at the distance r, and gives the field H on its "
    "axis at the separation d:"
)
LOOP_REFLECTION = " and the reflection factor of {factor}"
LOOP_TERMS = (
    "with E in V/m (tolerance included), r and d in m, β = 2π/λ and x = β·r. The weaker of the "
    "two couplings to the test antenna is assumed, which gives the higher H. The ratio is (H / its "
    "limit)^{{2}}, times the duty cycle{reflection}."
)
SINGLE_COIL = (
    "The estimate assumes a single coil. Opposed coils, as in a figure-8 gate, cancel far away but "
    "not close by, and must be measured."
)
ESTIMATE_NOT_USED = "Under {rule}, an estimate above 1 decides nothing, and the exemption holds."
HEATING_RATIO = "For measured fields, the heating ratio is (field / level)^{2}"
STIMULATION_RATIO = ", and the ratio for nerve stimulation is field / level"
GREATER_FIELD = "{ratios}. The greater of E's and H's counts, at the lowest level in the range."
OVERRIDDEN = "‡ A measured ratio decides instead; it is listed below."
FIELD_SOURCE = (
    "{row}: measured at {measured_cm} cm, for a separation of {separation_cm} cm. Source: {source}"
)
NO_HEATING_LEVEL = "A dash marks a field that has no level for heating at that frequency."

# Results
WORST_LISTED = ". The tables list the worst of each band under each rule set, {count} in all."
LOWEST_LIMIT = (
    "Each limit is the lowest in its frequency range. Results are calculated from unrounded values."
)
LIMIT_FROM_FIELD = "At {mhz} MHz the limit on {field} decides: {formula} = {limit} W/m²."
WITH_TOLERANCE = "The tune-up power includes its tolerance."
WITH_ANTENNA = "{rows}: with the antenna “{antenna}”."
MEASURED_MARK = "‡ A measured ratio; its source is listed below."
PULSE_MARK = "§ The limit on pulses decides, not the averaged power density."
ALL_EVALUATED = "All {count} configurations were evaluated"
SOME_UNPROVEN = ", and {count} of them fail or are inconclusive"
MEASURED_POWER_MARK = "† The measured power, which is above the stated power plus its tolerance."
GAIN_INCLUDED = "A gain in brackets is part of the radiated power already, and is not added."
MIMO_TOTAL = "For MIMO, the table has the total power and the directional gain."
MIMO_CHAINS = "{row}: {kind} MIMO chains of {powers} dBm, with {gains} dBi."
PLUS_TOLERANCE = " A tolerance of {db} dB is added."
FIELD_STRENGTH = "{row}: {level} dBµV/m, measured at {metres} m."
NO_DENSITY_CAPTION = "Power, where a far-field power density does not apply"
COMPARISON_CAPTION = "Each configuration alone: its ratio to the limit, and its compliance distance"

# Exemptions
THRESHOLD_AT = "The worst frequency is {mhz} MHz."
EXEMPTION_POWERS = (
    "Powers are time-averaged, with tolerance. Each threshold is the lowest in its range."
)

TEST_VALUES = (
    "The power is conducted and time-averaged, with tolerance. The test value is (P/d)·√f at the "
    "highest frequency. The rounded one, from whole mW and mm, decides."
)

# What transmits together
ALL_TOGETHER = "All radios are taken to transmit at the same time."
TOGETHER_BY_TERMS = (
    "The radios of each group below, which lists them by the numbers of their terms."
)
TERMS_OF_GROUP = "{group}: terms {numbers}."
OTHERS_APART = "Any other radios that are not listed together above."
NO_GROUP_LEFT = "These radios, since no group of the product holds two of them."
NEVER_TOGETHER = "The radios are stated never to transmit at the same time."
ROWS_APART = "Configurations of {radio} that are not listed together above, as declared below."
DECLARED_APART = "The configurations of {radio}, as declared below."
ONE_BAND_AT_A_TIME = "The cellular bands of {radio}, which are taken one at a time."
ONE_MODE_AT_A_TIME = "The modes and channels of {radio}, which are taken one at a time."
UNDECLARED_SUM = (
    "These configurations of one radio are not stated to take turns, so they are summed."
)

# Sums
UNROUNDED = "Sums use unrounded values, so they can differ from the sum of the printed terms."
SUMS = (
    "Where radios can transmit at the same time, their shares of the limit are added, and the sum "
    "may be at most 1. Each transmitter counts with its worst configuration."
)
SUM_DISTANCE = " The compliance distance is {cm} cm."
STIMULATION_APART = "This total is never added to the one for heating."
SUM_NOT_NEEDED = "The sum does not decide. {reason}"
STIMULATION_ABOVE_ONE = "The total for nerve stimulation, below, is above 1."
GENERAL_SUM = "This sum uses the general limits; a measured ratio counts {factor} times."

# Antennas
ALTERNATIVE_ANTENNAS = (
    "A radio's antennas are alternatives. A conducted power is evaluated with the worst of them."
)
AS_STATED = "A radiated power or a measured result is taken as it was stated."
UNUSED_ANTENNA = "* It has no gain at the frequencies of this report, which does not cover it."
EACH_ANTENNA_CAPTION = "Each antenna, with its radio alone: its worst ratio and compliance distance"

# Highest permissible gains
GAINS_CAPTION = (
    "The gain at which a band would reach the exposure limit. It is not the declared gain"
)
EXPOSURE_BOUND = (
    "These hold at the stated separation{duty}. A radio service's own limit on ERP or EIRP may "
    "allow less, and was not checked{exception}."
)
BYSTANDERS_AT_BOUND = (
    "With such a gain, bystanders must keep at least the distance that stands beside it. The one "
    "in the conclusion holds for the declared gains."
)
MIMO_GAIN = "For MIMO it is the gain of each antenna, with all of them alike."
RADIATED_ROWS_MARK = (
    "* Rows that are stated as a radiated power hold for their present antenna only."
)
GAINS_TOGETHER = (
    "“Together” has the other radios and bands on at their worst, with their present gains, so "
    "the figures cannot all be used at once."
)
NO_GAIN_FITS = "A dash means that no gain can be shown to fit."
SERVICE_BOUND = (
    "The ERP/EIRP limit is that for a hand-held device; other stations may have more. Its gain "
    "takes the tune-up power and the cable loss, and no duty cycle."
)
BOUND_WITH_OTHERS = "The gain for MPE is the one with the other radios on."

# Charts
SHARES_CAPTION = "Each radio's share of the limit"
DISTANCE_CAPTION = (
    "The worst summed ratio, by the far-field formula, against one distance from all antennas"
)

# Declarations
DUTY_CYCLE = "The duty cycle is {percent} %."
FAR_FIELD_HOLDS = "The far-field formula holds inside λ/2π."
PUSH_TO_TALK = "It transmits only while the user talks, for at most {percent} % of the time."
WITHHELD = "Not used in {market}, and not evaluated for it: {rows}."

# Worked calculations
NO_POWER = "A field strength measured in the near field gives no power."
NO_TERM = "A member has no term for the sum."

# Conditions of use
NO_BYSTANDER_DISTANCE = (
    "No distance is shown at which bystanders are within the limits for the general population."
)
BYSTANDER_DISTANCE = (
    "The distance for bystanders is {cm} cm: from there on, every rule set's limits for the "
    "general population are met{duty}."
)
BARE_BYSTANDER_DISTANCE = (
    " The {cm} cm that the figures alone give would rest on duty cycles or pairings that are not "
    "justified."
)
OCCUPATIONAL = (
    "The product is for occupational use only. The distance for its user is {separation}. "
    "{bystanders}"
)
LAPSES = (
    "This does not hold at every greater distance: at {cm} cm an exemption no longer "
    "covers it, and compliance is not shown."
)

# Conclusion
EXEMPT_AS_A_WHOLE = "Under {rule}, the product is exempt from routine evaluation by {routes}."
EXEMPT_TOGETHER = "Exemption fractions of {group}: {terms} = {total}, where 1 is allowed."
NOT_EXEMPT_AS_A_WHOLE = (
    "Under {rule}, no exemption covers the whole product, so the conclusion rests on the "
    "evaluation."
)
EXEMPTION_UNDECLARED = (
    "Under {rule}, an exemption would depend on duty cycles or pairings that are not "
    "justified, so the conclusion rests on the evaluation."
)
ROUNDED_UP = "Compliance distances are rounded up."
LEAST_SEPARATION = "Even where the compliance distance is less, the device keeps at least {cm} cm"
CALCULATED_FROM = "The calculation is not applied closer than {cm} cm"
SUPPORTS = "This supports conformity with {law}."
NOT_DECLARED = (
    "Compliance of {product} is not stated. The results above hold only if the following is true, "
    "and it has not been declared."
)
REMEDIES = "Any one of these changes would be enough:"
ALSO_TOGETHER = ", alone and with its radios transmitting together as listed"
COMPLIES = (
    "{conditions}, {product} complies with the RF exposure requirements for "
    "{population}{together}, under: {rules}."
)
OTHER_MODELS = (
    "This covers {models} too, on the condition that every model has the same radios, at no higher "
    "power or gain."
)
ON_DECLARATIONS = "It depends on the declarations above."
RESTS_ON = "Under {rule}, this rests on {routes}."
DOES_NOT_COMPLY = "{product} does not comply: at {separation} it exceeds the limits of {rules}."
INCONCLUSIVE = (
    "Under {rules} the evaluation of {product} is inconclusive: compliance has not been shown."
)

# The device's category. `{radios}` names them where they differ.
CATEGORIES = {
    "portable": "Portable{radios}: used within 20 cm of the body",
    "mobile": "Mobile{radios}: used 20 cm or more from the body",
    "fixed": "Fixed{radios}: installed at one location, 20 cm or more from any person",
}

# For the user manual, each in English and in French.
MANUAL = {
    "general": (
        "This equipment meets the limits on radio-frequency exposure of {rules} for the "
        "general population (an uncontrolled environment).",
        "Cet appareil respecte les limites d’exposition aux radiofréquences du CNR-102 d’ISDE pour "
        "le grand public (environnement non contrôlé).",
    ),
    "controlled": (
        "This equipment meets the limits on radio-frequency exposure of {rules} for "
        "occupational exposure (a controlled environment).",
        "Cet appareil respecte les limites d’exposition aux radiofréquences du CNR-102 d’ISDE pour "
        "un environnement contrôlé.",
    ),
    "dish": (
        "Switch the transmitter off before anyone reaches into the dish.",
        "Éteignez l’émetteur avant que quiconque n’approche la main du réflecteur.",
    ),
    "co-location": (
        "Its antennas must not be placed or operated together with any antenna or transmitter "
        "that is not part of it.",
        "Ses antennes ne doivent pas être placées ni utilisées avec une antenne ou un émetteur qui "
        "n’en fait pas partie.",
    ),
    "mobile": (
        "To meet the limits on radio-frequency exposure, install and use this equipment with at "
        "least {cm} cm between its antennas and any person.",
        "Pour respecter les limites d’exposition aux radiofréquences, installez et utilisez cet "
        "appareil en laissant au moins {cm} cm entre ses antennes et toute personne.",
    ),
    "user": (
        "To meet the limits on radio-frequency exposure, keep at least {cm} cm between its "
        "antennas and the user.",
        "Pour respecter les limites d’exposition aux radiofréquences, laissez au moins {cm} cm "
        "entre ses antennes et l’utilisateur.",
    ),
    "contact": (
        "It meets the limits on radio-frequency exposure in contact with the body.",
        "Il respecte les limites d’exposition aux radiofréquences au contact du corps.",
    ),
    "head-and-body": (
        "This equipment is for use at the head or body.",
        "Cet appareil est destiné à être utilisé près de la tête ou du corps.",
    ),
    "body": (
        "This equipment is for use on the body. Do not hold it against the head.",
        "Cet appareil est destiné à être porté sur le corps. Ne le tenez pas contre la tête.",
    ),
    "head": (
        "This equipment is for use at the head. Do not wear it on the body while it transmits.",
        "Cet appareil est destiné à être utilisé près de la tête. Ne le portez pas sur le corps "
        "pendant l’émission.",
    ),
    "tested": (
        "Use this equipment only in the positions that this manual describes, in which it was "
        "tested.",
        "N’utilisez cet appareil que dans les positions décrites dans ce manuel, dans lesquelles "
        "il a été testé.",
    ),
    "antenna": (
        "Use no antenna whose gain, less the loss of its cable, is above the highest that was "
        "evaluated: {gains}.",
        "N’utilisez aucune antenne dont le gain, diminué de la perte de son câble, dépasse le plus "
        "élevé qui a été évalué : {gains}.",
    ),
    "talk": (
        "Transmit for no more than {talk_percent} % of the time.",
        "N’émettez pas plus de {talk_percent} % du temps.",
    ),
    "limb": (
        "This equipment is for use on a limb only (hand, wrist, foot or ankle), not at the head "
        "or trunk.",
        "Cet appareil est destiné à être utilisé uniquement sur un membre (main, poignet, pied ou "
        "cheville), et non près de la tête ou du tronc.",
    ),
    "occupational": (
        "This equipment is for occupational use only, by people who know of their exposure and "
        "can control it.",
        "Cet appareil est réservé à un usage professionnel, par des personnes informées de leur "
        "exposition et capables de la maîtriser.",
    ),
    "bystanders": (
        "Keep bystanders at least {bystander_cm} cm from its antennas.",
        "Tenez les autres personnes à au moins {bystander_cm} cm de ses antennes.",
    ),
    "no bystanders": (
        "That distance does not protect bystanders: keep them out of the area while it transmits.",
        "Cette distance ne protège pas les autres personnes : tenez-les hors de la zone pendant "
        "l’émission.",
    ),
}
