/** Isabelle's symbols, such as `\<forall>`, as Unicode. One that is not listed stays as it is. */
const TABLE = `
  alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ
  upsilon υ phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω
  And ⋀ Or ⋁ and ∧ or ∨ not ¬ forall ∀ exists ∃ nexists ∄ equiv ≡ noteq ≠ le ≤ ge ≥ lless ≪ ggreater ≫ prec ≺ preceq ≼ succ ≻ succeq ≽
  Longrightarrow ⟹ longrightarrow ⟶ longleftrightarrow ⟷ Rightarrow ⇒ rightarrow → leftarrow ← leftrightarrow ↔ mapsto ↦
  rightharpoonup ⇀ in ∈ notin ∉ subset ⊂ subseteq ⊆ supset ⊃ supseteq ⊇ union ∪ inter ∩ Union ⋃ Inter ⋂ emptyset ∅ setminus ∖
  sqinter ⊓ squnion ⊔ Sqinter ⨅ Squnion ⨆ sqsubseteq ⊑ sqsubset ⊏ top ⊤ bottom ⊥ times × circ ∘ cdot ⋅ bullet ∙ oplus ⊕ otimes ⊗
  Sum ∑ Prod ∏ infinity ∞ approx ≈ sim ∼ simeq ≃ cong ≅ turnstile ⊢ Turnstile ⊨ inverse ¯ bar ¦ langle ⟨ rangle ⟩ lbrakk ⟦ rbrakk ⟧
  nat ℕ int ℤ rat ℚ real ℝ complex ℂ ^sub ⇩ ^sup ⇧ ^bold ❙`
  .trim()
  .split(/\s+/);

const SYMBOLS = new Map(TABLE.flatMap((name, index) => (index % 2 === 0 ? [[name, TABLE[index + 1]!] as const] : [])));

export function unicode(text: string): string {
  return text.replace(/\\<(\^?\w+)>/g, (whole, name: string) => SYMBOLS.get(name) ?? whole);
}
