/** The characters beyond ASCII that LaTeX itself, or amssymb, has a symbol for. No two share one. */

const PAIRS = `
α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa λ lambda μ mu
ν nu ξ xi π pi ϖ varpi ρ rho ϱ varrho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega
Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega ℓ ell ℵ aleph ∂ partial ∇ nabla
→ rightarrow ← leftarrow ↔ leftrightarrow ↑ uparrow ↓ downarrow ↕ updownarrow ↦ mapsto ↗ nearrow ↘ searrow
↙ swarrow ↖ nwarrow ⇒ Rightarrow ⇐ Leftarrow ⇔ Leftrightarrow ⇑ Uparrow ⇓ Downarrow ↪ hookrightarrow
↩ hookleftarrow ⇀ rightharpoonup ↼ leftharpoonup ⇌ rightleftharpoons ⟶ longrightarrow ⟵ longleftarrow
⟷ longleftrightarrow ⟹ Longrightarrow ⟸ Longleftarrow ⟺ Longleftrightarrow ⟼ longmapsto ↠ twoheadrightarrow
↣ rightarrowtail ⇝ rightsquigarrow ⇉ rightrightarrows ⇛ Rrightarrow ⊸ multimap
⊢ vdash ⊣ dashv ⊨ models ⊩ Vdash ⊬ nvdash ⊤ top ⊥ bot ∀ forall ∃ exists ∄ nexists ¬ neg ∧ wedge ∨ vee
∈ in ∉ notin ∋ ni ∅ emptyset ∪ cup ∩ cap ⊎ uplus ⊔ sqcup ⊓ sqcap ⊂ subset ⊃ supset ⊆ subseteq ⊇ supseteq
⊏ sqsubset ⊐ sqsupset ⊑ sqsubseteq ⊒ sqsupseteq ∖ setminus ≤ leq ≥ geq ≠ neq ≡ equiv ≈ approx ≃ simeq ≅ cong ∼ sim
≐ doteq ≺ prec ≻ succ ⪯ preceq ⪰ succeq ≼ preccurlyeq ≽ succcurlyeq ≪ ll ≫ gg ≲ lesssim ≜ triangleq ∝ propto
∥ parallel ⋈ bowtie × times ÷ div ± pm ∓ mp · cdot ∘ circ • bullet ⋆ star ∗ ast † dagger ‡ ddagger ⊕ oplus
⊗ otimes ⊖ ominus ⊙ odot ⊘ oslash ⋄ diamond □ square ■ blacksquare ◇ lozenge ○ bigcirc △ bigtriangleup
▽ bigtriangledown ▷ triangleright ◁ triangleleft ⊳ vartriangleright ⊲ vartriangleleft ∞ infty ∑ sum ∏ prod ∐ coprod
⟨ langle ⟩ rangle ⌈ lceil ⌉ rceil ⌊ lfloor ⌋ rfloor ⌜ ulcorner ⌝ urcorner … ldots ⋯ cdots ♯ sharp ♭ flat
♮ natural ♣ clubsuit ♠ spadesuit ♡ heartsuit ♢ diamondsuit ✓ checkmark √ surd`;

/** The name of the command, which is for mathematics. */
export const SYMBOLS: ReadonlyMap<string, string> = new Map(
  Array.from(PAIRS.matchAll(/(\S)\s(\w+)/gu), ([, character, command]) => [character, command]),
);

function alphabet(characters: string, plain: string, command: string): [string, string][] {
  return Array.from(characters, (character, i) => [character, `\\${command}{${plain[i]}}`]);
}

/** What writes the character in text. */
export const LETTERS: ReadonlyMap<string, string> = new Map([
  ...Object.entries({ ß: 'ss', æ: 'ae', Æ: 'AE', œ: 'oe', Œ: 'OE', ø: 'o', Ø: 'O', ł: 'l', Ł: 'L', ı: 'i' }).map(
    ([character, command]): [string, string] => [character, `\\${command}{}`],
  ),
  ...alphabet('₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₘₙ', '0123456789+-ijkmn', 'textsubscript'),
  ...alphabet('⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ', '0123456789+-n', 'textsuperscript'),
  ...alphabet('𝔹ℂℕℙℚℝℤ', 'BCNPQRZ', 'tfblackboard'),
]);

/** By combining mark. */
export const ACCENTS: ReadonlyMap<string, string> = new Map(
  Array.from('\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327', (mark, i) => [
    mark,
    '`\'^~=u."rHvc'[i],
  ]),
);
