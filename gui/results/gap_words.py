"""What the gap means, for someone who has never met a solver."""

import math


def gap_words(npv_musd: float, bound_musd: float, rival: str = "plan") -> str:
    """The amount is rounded up, so that the sentence stays true."""
    room_musd = bound_musd - npv_musd
    if not math.isfinite(room_musd):
        return "It is not yet known how much better a plan could be."
    if room_musd <= 0:
        return f"No {rival} can do better."
    amount = f"{math.ceil(10 * room_musd) / 10:.1f}" if room_musd < 10 else f"{math.ceil(room_musd):,}"
    return f"No {rival} can beat this one by more than {amount} M$."
