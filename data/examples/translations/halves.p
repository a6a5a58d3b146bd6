% Only an even number has a half, so the conjecture owes that 2 + E is even.
thf(nat, type, nat: $tType).
thf(succ, type, succ: nat > nat).
thf(even, type, even: nat > $o).
thf(half, type, half: ($$refinement @ nat @ even) > nat).
thf(step, conjecture, ! [E: $$refinement @ nat @ even] : ((half @ (succ @ (succ @ E))) = (succ @ (half @ E)))).
