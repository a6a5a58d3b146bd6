(* Russell's paradox, for sets as trees. It needs Type : Type. *)
Inductive set : Type := collect (I : Type) (member : I -> set).
Definition within (x s : set) : Prop := match s with collect J member => exists i : J, x = member i end.
Definition russell : set := collect { s : set | ~ within s s } (@proj1_sig _ _).
Lemma outside : ~ within russell russell.
Proof. intros inside. destruct (inside) as [[s normal] same]. simpl in same. rewrite <- same in normal. exact (normal inside). Qed.
Theorem paradox : False.
Proof. apply outside. exists (exist (fun s => ~ within s s) russell outside). reflexivity. Qed.
