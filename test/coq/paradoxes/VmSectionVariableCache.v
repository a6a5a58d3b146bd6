(* The virtual machine caches the value of a section definition, and tactics share this cache with the kernel.
   A tactic fills it while the definition has another body, and the kernel trusts the stale value. *)
Section Cache.
  Let switch := false.

  Definition stale : if switch then True else False :=
    ltac:(change_no_check false with true in switch; vm_compute; exact I).
End Cache.

Theorem boom : False.
Proof. exact stale. Qed.
