(** * Part 2. Every set of faults on the perfect lattice falls into clusters *)

Definition needs (t : Z) (failed : list cell) (n : Z) : Prop :=
  (exists hosts, repairs Perfect t failed hosts /\ size hosts = n) /\
  (forall hosts, repairs Perfect t failed hosts -> size hosts >= n).

(* A cell is linked to itself, to its six neighbours, and to the six turns of (1, 1). *)
Definition links : list cell :=
  [(0, 0); (1, 0); (0, 1); (-1, 1); (-1, 0); (0, -1); (1, -1);
   (1, 1); (-1, 2); (-2, 1); (-1, -1); (1, -2); (2, -1)].

Definition linked (a b : cell) : Prop := In (fst a - fst b, snd a - snd b) links.

Inductive cluster : list cell -> Prop :=
  | Single c : cluster [c]
  | Joined A B a b : cluster A -> cluster B -> In a A -> In b B -> linked a b -> cluster (A ++ B).

Definition shifted (offset c : cell) : cell := (fst c + fst offset, snd c + snd offset).
Definition turned (c : cell) : cell := (- snd c, fst c + snd c).

(* The proofs need no reading. The two theorems come after this module. *)
Module Clusters.

Local Unset Lia Cache.
Local Unset Nia Cache.

Lemma size_app a b : size (a ++ b) = size a + size b.
Proof. unfold size. induction a; cbn [app length]; lia. Qed.

Lemma size_map f (a : list node) : size (map f a) = size a.
Proof. unfold size. induction a; cbn [map length]; lia. Qed.

Lemma hops_le p q n : hops p q <= n <->
  (- n <= fst p - fst q <= n /\ - n <= snd p - snd q <= n) /\
  - n <= fst p - fst q + (snd p - snd q) <= n.
Proof. unfold hops. now rewrite !Z.max_lub_iff, !Z.abs_le. Qed.

(* Norms multiply, and a node's norm is at most the square of its hops from the origin. *)
Lemma norm_bound x y n :
  - n <= x <= n -> - n <= y <= n -> - n <= x + y <= n -> x * x + x * y + y * y <= n * n.
Proof.
  intros. assert (x * x <= n * n /\ y * y <= n * n /\ (x + y) * (x + y) <= n * n) by nia.
  destruct (Z_le_gt_dec 0 x), (Z_le_gt_dec 0 y), (Z_le_gt_dec 0 (x + y)); nia.
Qed.

Lemma near_is_linked t i j :
  t >= 1 -> hops (resource Perfect t (i, j)) (0, 0) <= 4 * t -> In (i, j) links.
Proof.
  intros T [[X Y] W]%hops_le. cbn [resource fst snd] in *.
  assert (Norm : (i * i + i * j + j * j) * (3 * t * t + 3 * t + 1) <= 16 * t * t)
    by (generalize (norm_bound _ _ _ X Y W); clear; lia).
  assert (Small : i * i + i * j + j * j <= 5)
    by (revert Norm T; generalize (i * i + i * j + j * j); clear; nia).
  assert (Few : forall m n, m * m + m * n + n * n <= 5 -> In m [-2; -1; 0; 1; 2]).
  { clear. intros m n H. generalize (Z.square_nonneg (m + 2 * n)). intros.
    assert (m * m <= 6) as M by lia. clear - M. assert (-2 <= m <= 2) by nia. cbn. lia. }
  assert (I := Few i j Small). assert (J := Few j i ltac:(lia)). clear Few Norm Small.
  repeat destruct I as [<- | I]; try easy; repeat destruct J as [<- | J]; try easy;
    solve [cbn; tauto | exfalso; lia].
Qed.

Definition reaches (t : Z) (h : node) (c : cell) : bool := hops h (resource Perfect t c) <=? 2 * t.

Lemma reaches_linked t h a b : t >= 1 -> reaches t h a = true -> reaches t h b = true -> linked a b.
Proof.
  intros T A%Z.leb_le%hops_le B%Z.leb_le%hops_le. apply (near_is_linked t _ _ T), hops_le.
  destruct a, b. cbn [resource fst snd] in *. lia.
Qed.

Definition apart (A B : list cell) : Prop := forall a b, In a A -> In b B -> ~ linked a b.

Lemma repairs_part t failed hosts part keep : repairs Perfect t failed hosts -> incl part failed ->
  (forall h c, In c part -> reaches t h c = true -> keep h = true) ->
  repairs Perfect t part (filter keep hosts).
Proof.
  intros [Free Served] Part Keep. split; [intros h c [? _]%filter_In; auto |].
  intros p c C P. destruct (Served p c (Part c C) P) as (h & H & Near). exists h.
  split; [| easy]. apply filter_In. split; [easy |]. apply (Keep h c C), Z.leb_le.
  rewrite hops_le in *. lia.
Qed.

Lemma needs_app t A B m n :
  t >= 1 -> apart A B -> needs t A m -> needs t B n -> needs t (A ++ B) (m + n).
Proof.
  intros T Apart [(a & [FreeA ServedA] & <-) LeastA] [(b & [FreeB ServedB] & <-) LeastB]. split.
  - exists (a ++ b). split; [split | apply size_app].
    + intros h c [? | ?]%in_app_iff; auto.
    + intros p c [C | C]%in_app_iff P;
        [destruct (ServedA p c C P) as (h & ? & ?) | destruct (ServedB p c C P) as (h & ? & ?)];
        exists h; rewrite in_app_iff; auto.
  - intros hosts R. set (for_A h := existsb (reaches t h) A).
    assert (size (filter for_A hosts) >= size a).
    { apply LeastA, (repairs_part _ _ _ _ _ R); [apply incl_appl, incl_refl |].
      intros h c ? ?. apply existsb_exists. eauto. }
    assert (size (filter (fun h => negb (for_A h)) hosts) >= size b).
    { apply LeastB, (repairs_part _ _ _ _ _ R); [apply incl_appr, incl_refl |].
      intros h c C Near. apply negb_true_iff, not_true_is_false.
      intros (other & O & ?)%existsb_exists. now apply (Apart other c O C), (reaches_linked t h). }
    enough (size hosts = size (filter for_A hosts) + size (filter (fun h => negb (for_A h)) hosts))
      by lia.
    clear. unfold size. induction hosts as [| h hosts IH]; [easy |]. cbn [filter].
    destruct (for_A h); cbn [negb length]; lia.
Qed.

Fixpoint separate (groups : list (list cell)) : Prop :=
  match groups with [] => True | A :: rest => apart A (concat rest) /\ separate rest end.

Lemma needs_concat t groups numbers : t >= 1 -> Forall2 (needs t) groups numbers ->
  separate groups -> needs t (concat groups) (fold_right Z.add 0 numbers).
Proof.
  intros T. induction 1; [intros _ | intros [? ?]; apply needs_app; auto].
  split; [now exists [] | intros hosts _; unfold size; cbn [fold_right]; lia].
Qed.

Lemma linked_or_apart A B : (exists a b, In a A /\ In b B /\ linked a b) \/ apart A B.
Proof.
  assert (Decide : forall a b, {linked a b} + {~ linked a b}).
  { intros a b. apply in_dec. decide equality; apply Z.eq_dec. }
  destruct (Exists_dec _ A (fun a => Exists_dec _ B (Decide a))) as [E | E]; [left | right].
  - apply Exists_exists in E as (a & ? & (b & ? & ?)%Exists_exists). eauto.
  - intros a b ? ? ?. apply E, Exists_exists. exists a. rewrite Exists_exists. eauto.
Qed.

(* A new cluster takes in every group that is linked to it. *)
Lemma absorb groups : Forall cluster groups -> separate groups -> forall new, cluster new ->
  exists merged,
    Permutation (new ++ concat groups) (concat merged) /\ Forall cluster merged /\ separate merged.
Proof.
  induction 1 as [| A rest Cluster _ IH].
  { intros _ new New. exists [new]. now repeat constructor. }
  intros [Apart Rest] new New. cbn [concat].
  destruct (linked_or_apart A new) as [(a & b & ? & ? & ?) | Far].
  - destruct (IH Rest (A ++ new)) as (merged & P & ?); [now apply (Joined _ _ a b) |].
    exists merged. split; [| easy]. rewrite <- P, <- app_assoc. apply Permutation_app_swap_app.
  - destruct (IH Rest new New) as (merged & P & ? & ?). exists (A :: merged). cbn [concat].
    split; [rewrite <- P; apply Permutation_app_swap_app |]. repeat split; auto.
    intros a b ? [? | ?]%(Permutation_in _ (Permutation_sym P))%in_app_iff; auto.
Qed.

Lemma decompose failed :
  exists groups, Permutation failed (concat groups) /\ Forall cluster groups /\ separate groups.
Proof.
  induction failed as [| c failed (groups & P & C & S)]; [now exists [] |].
  destruct (absorb groups C S [c] (Single c)) as (merged & Q & ?). exists merged.
  split; [| easy]. rewrite <- Q. now constructor.
Qed.

Lemma needs_reordered t A B n : Permutation A B -> needs t B n -> needs t A n.
Proof.
  intros P [(hosts & [? ?] & ?) Least]. split.
  - exists hosts. repeat split; eauto using Permutation_in.
  - intros others [? ?]. apply Least. split; eauto using Permutation_in, Permutation_sym.
Qed.

(* The map f moves cells as g moves nodes, and f' and g' undo them. *)
Definition symmetry (t : Z) (f f' : cell -> cell) (g g' : node -> node) : Prop :=
  (forall c, resource Perfect t (f' c) = g' (resource Perfect t c)) /\
  (forall p, g' (g p) = p) /\ (forall c, f' (f c) = c) /\
  (forall p q, hops p (g q) <= t <-> hops (g' p) q <= t) /\
  (forall c, resource Perfect t (f c) = g (resource Perfect t c)).

Lemma repairs_moved t f f' g g' failed hosts : symmetry t f f' g g' ->
  repairs Perfect t failed hosts -> repairs Perfect t (map f failed) (map g hosts).
Proof.
  intros (Back & Undo & _ & Hops & Forth) [Free Served]. split.
  - intros ? c (h & <- & H)%in_map_iff E. apply (Free h (f' c) H). now rewrite Back, <- E.
  - intros p ? (c & <- & C)%in_map_iff P. rewrite Forth, Hops in P.
    destruct (Served _ c C P) as (h & ? & ?%Hops). eauto using in_map.
Qed.

Lemma needs_moved t f f' g g' failed n : symmetry t f f' g g' -> symmetry t f' f g' g ->
  needs t failed n -> needs t (map f failed) n.
Proof.
  intros Forth Back [(hosts & R & Size) Least]. split.
  - exists (map g hosts). rewrite size_map. eauto using repairs_moved.
  - intros others O%(repairs_moved _ _ _ _ _ _ _ Back). rewrite <- (size_map g'). apply Least.
    rewrite map_map, (map_ext _ (fun c => c)), map_id in O; [easy | apply Forth].
Qed.

Definition back (c : cell) : cell := (- fst c, - snd c).
Definition turned_back (c : cell) : cell := (fst c + snd c, - fst c).

Ltac by_algebra :=
  split; [| split; [| split; [| split]]]; intros;
  repeat match goal with p : cell |- _ => destruct p | p : node |- _ => destruct p end;
  unfold shifted, back, turned, turned_back; rewrite ?hops_le; cbn [resource fst snd];
  solve [f_equal; ring | lia].

Lemma needs_shifted t offset failed n : needs t failed n -> needs t (map (shifted offset) failed) n.
Proof.
  set (step := resource Perfect t offset).
  apply (needs_moved t _ (shifted (back offset)) (shifted step) (shifted (back step)));
    subst step; by_algebra.
Qed.

Lemma needs_turned t failed n : needs t failed n -> needs t (map turned failed) n.
Proof. apply (needs_moved t _ turned_back turned turned_back); by_algebra. Qed.

End Clusters.

(* Any failed cells fall into clusters, and at every radius they need as many hosts as those
   clusters need in all. *)
Theorem clusters_add_up : forall failed : list cell,
  exists groups, Permutation failed (concat groups) /\ Forall cluster groups /\
    forall t numbers, t >= 1 ->
      Forall2 (needs t) groups numbers -> needs t failed (fold_right Z.add 0 numbers).
Proof.
  intros failed. destruct (Clusters.decompose failed) as (groups & P & C & S). exists groups.
  split; [easy |]. split; [easy |]. intros t numbers T N.
  now apply (Clusters.needs_reordered _ _ _ _ P), Clusters.needs_concat.
Qed.

(* Cells need as many hosts wherever they lie, and however they are turned or listed. *)
Theorem position_is_immaterial : forall t failed n, needs t failed n ->
  (forall offset, needs t (map (shifted offset) failed) n) /\
  needs t (map turned failed) n /\
  (forall listed, Permutation listed failed -> needs t listed n).
Proof.
  intros t failed n N. split; [| split];
    eauto using Clusters.needs_shifted, Clusters.needs_turned, Clusters.needs_reordered.
Qed.

Print Assumptions clusters_add_up.
Print Assumptions position_is_immaterial.
