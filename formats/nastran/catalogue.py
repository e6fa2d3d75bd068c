"""What is done with each sort of bulk data card. One that is not listed is refused."""

import re


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


SYSTEMS = ("CORD1R", "CORD1C", "CORD1S", "CORD2R", "CORD2C", "CORD2S")
NODAL_LOADS = ("FORCE", "MOMENT", "FORCE1", "MOMENT1", "FORCE2", "MOMENT2")
READ = frozenset((*SYSTEMS, *NODAL_LOADS)) | _names(
    """GRID GRDSET CROD CTUBE CONROD PROD PTUBE CBAR CBEAM BAROR BEAMOR PBAR PBEAM PBARL PBEAML MAT1 CELAS1 CELAS2 PELAS
    SPC SPC1 SPCADD SPCD PLOAD1 GRAV LOAD TEMP TEMPD TEMPRB DEFORM CONM2 PARAM"""
)
# These act only when a subcase selects their set, whose id is their first field.
OTHER_LOADS = _names(
    """RFORCE RFORCE1 SLOAD PLOAD PLOAD2 PLOAD3 PLOAD4 PLOADX PLOADX1 PLOADB3 ACCEL ACCEL1 DAREA LOADCYH LOADCYN SPCR
    FORCEAX MOMAX PRESAX GMLOAD"""
)
# These act only under gravity.
OTHER_MASSES = _names("CONM1 CMASS1 CMASS2 CMASS3 CMASS4")
_IDLE = re.compile(
    # Output, ordering and reduction, which is exact in statics.
    r"MDLPRM|DEBUG|SEQGP|PLOTEL|CBARAO|[ABCQ]SET1?|OMIT1?|USET1?|SET[123]|CNGRNT|[SE]POINT|ECHOO(N|FF)"
    r"|PARVEC1?|BNDFIX1?|BNDFREE?1?|MONPNT[123]|SPCOFF1?"
    # What only other analyses use.
    r"|EIG[BCPR]L?|FREQ[1-5]?|TSTEP(NL)?|NLPARM|NLPCI|[RT]LOAD[12]|DLOAD|DELAY|DPHASE|TIC|RANDPS|TAB[A-Z0-9]+"
    r"|C?P?DAMP[1-5]?|[CP]VISC|DESVAR|DV[PCM]REL[12]|DRESP[123]|DCON(STR|ADD)|DOPTPRM|DLINK|DEQATN|DSCREEN|DTABLE"
)
# These act only through a case control command or an element, which are refused in their own right.
_DEPENDENT = re.compile(
    r"MPC(ADD)?|DMIG|LSEQ|NSM(L?1?|ADD)|SUPORT1|TEMPP[123]|PMASS|MAT[2-9]|MAT1[01]|MATT[1-9]|MATS1"
    r"|P(SHELL|SHEAR|SOLID|LSOLID|COMPG?|BUSH(1D|T)?|GAP|BEND|WELD|FAST|TWIST|Q[UD][A-Z0-9]+|TR[A-Z0-9]+)"
    r"|PB(COMP|[RM]SECT)"
)
_REASONS = (
    ("CQ[UD].*|CTR[IMBPS].*|CSHEAR|CTWIST", "plates and shells are not modelled"),
    ("CI?HEX.*|CPENTA|CTETRA|CWEDGE|CPYRAM", "solids are not modelled"),
    ("RBE[123]|RBAR1?|RROD|RTRPLT1?|RSPLINE|RJOINT|CRIG.*|CRB[AE].*|CRROD", "rigid elements are not modelled"),
    ("CBUSH.*|CGAP|CBEND|CELBOW|CWELD|CFAST|GENEL|CELAS[34]|CBEAM3", "this element is not modelled"),
    ("SUPORT", "inertia relief is not modelled"),
    ("SESET|SEELT|SEBULK|CSUPER|SECONCT", "superelements are not modelled"),
)


def is_idle(name: str) -> bool:
    """Whether the card never has an effect on a static analysis."""
    return bool(_IDLE.fullmatch(name))


def is_dependent(name: str) -> bool:
    """Whether the card has an effect only through something else that is then refused."""
    return name in OTHER_LOADS or name in OTHER_MASSES or bool(_DEPENDENT.fullmatch(name))


def reason_to_refuse(name: str) -> str:
    reasons = (reason for pattern, reason in _REASONS if re.fullmatch(pattern, name))
    return next(reasons, "kingpost does not know this card, which may change the results")
