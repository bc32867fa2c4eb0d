(** ** The number of nodes in a hexagon

    Two balls meet in a hexagon, so this gives the number of nodes that they share. *)

Module Counting.

Import Checker.
Local Unset Lia Cache.
Local Unset Nia Cache.

Lemma sum_cons {A : Type} (f : A -> Z) a l : sum f (a :: l) = f a + sum f l.
Proof. reflexivity. Qed.

Lemma sum_app {A : Type} (f : A -> Z) k l : sum f (k ++ l) = sum f k + sum f l.
Proof. induction k; [easy |]. cbn [app]. rewrite !sum_cons. lia. Qed.

Lemma sum_map {A B : Type} (f : B -> Z) (g : A -> B) l : sum f (map g l) = sum (fun a => f (g a)) l.
Proof. induction l; [easy |]. cbn [map]. rewrite !sum_cons. lia. Qed.

Lemma sum_le {A : Type} (f g : A -> Z) l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
Proof.
  induction l; [easy |]. intros H. rewrite !sum_cons. apply Z.add_le_mono; auto with datatypes.
Qed.

Lemma sum_eq {A : Type} (f g : A -> Z) l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
Proof. intros H. apply Z.le_antisymm; apply sum_le; intros a ?%H; lia. Qed.

Lemma sum_zero {A : Type} (l : list A) : sum (fun _ => 0) l = 0.
Proof. now induction l. Qed.

Lemma sum_nonneg {A : Type} (f : A -> Z) l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
Proof. intros H%(sum_le (fun _ => 0)). now rewrite sum_zero in H. Qed.

Lemma sum_plus {A : Type} (f g : A -> Z) l : sum (fun a => f a + g a) l = sum f l + sum g l.
Proof. induction l; [easy |]. rewrite !sum_cons. lia. Qed.

Lemma sum_times {A : Type} k (f : A -> Z) l : k * sum f l = sum (fun a => k * f a) l.
Proof. induction l; [cbn | rewrite !sum_cons]; lia. Qed.

Lemma sum_swap {A B : Type} (f : A -> B -> Z) k l :
  sum (fun a => sum (f a) l) k = sum (fun b => sum (fun a => f a b) k) l.
Proof.
  induction k as [| a k IH]; [symmetry; apply sum_zero |]. now rewrite sum_cons, IH, <- sum_plus.
Qed.

Lemma sum_nth {A : Type} (f : A -> Z) default l :
  sum (fun i => f (nth i l default)) (seq 0 (length l)) = sum f l.
Proof.
  induction l as [| a l IH]; [easy |]. cbn [length seq].
  now rewrite <- seq_shift, !sum_cons, sum_map, <- IH.
Qed.

Lemma sum_product {A B : Type} (f : A * B -> Z) k l :
  sum f (list_prod k l) = sum (fun a => sum (fun b => f (a, b)) l) k.
Proof. induction k as [| a k IH]; [easy |]. cbn [list_prod]. now rewrite sum_app, sum_map, IH. Qed.

Definition count (test : node -> bool) : list node -> Z := sum (fun p => Z.b2z (test p)).

Lemma size_filter test l : size (filter test l) = count test l.
Proof.
  unfold size, count. induction l as [| a l IH]; [easy |]. rewrite sum_cons. cbn [filter].
  destruct (test a); cbn [length Z.b2z]; lia.
Qed.

Lemma count_le (f g : node -> bool) k l : NoDup k ->
  (forall p, In p k -> f p = true -> In p l /\ g p = true) -> count f k <= count g l.
Proof.
  intros K H. rewrite <- !size_filter. apply inj_le, NoDup_incl_length; [now apply NoDup_filter |].
  intros p [? ?]%filter_In. apply filter_In. auto.
Qed.

Lemma count_pos test l p : In p l -> test p = true -> 1 <= count test l.
Proof.
  intros I T. rewrite <- size_filter. assert (F : In p (filter test l)) by now apply filter_In.
  unfold size. destruct (filter test l); [easy | cbn [length]; lia].
Qed.

Lemma in_range low high n : In n (range low high) <-> low <= n <= high.
Proof.
  unfold range. rewrite in_map_iff. split; [intros (k & ? & ?%in_seq); lia |].
  exists (Z.to_nat (n - low)). rewrite in_seq. lia.
Qed.

Lemma distinct_range low high : NoDup (range low high).
Proof.
  unfold range. generalize 0%nat. induction Z.to_nat; constructor; [| auto].
  intros (k & ? & ?%in_seq)%in_map_iff. lia.
Qed.

Lemma distinct_product (k l : list Z) : NoDup k -> NoDup l -> NoDup (list_prod k l).
Proof.
  intros K L. induction K as [| x k X _ IH]; [constructor |]. cbn [list_prod].
  enough (forall row : list Z, NoDup row -> NoDup (map (pair x) row ++ list_prod k l)) by auto.
  induction 1 as [| y row Y _ Row]; [easy |]. constructor; [| easy].
  now intros [(? & [= ->] & ?)%in_map_iff | [? _]%in_prod_iff]%in_app_iff.
Qed.

Lemma telescope (F f : Z -> Z) low high : low <= high + 1 ->
  (forall n, f n = F (n + 1) - F n) -> sum f (range low high) = F (high + 1) - F low.
Proof.
  intros H Step. replace (F (high + 1)) with (F (low + Z.of_nat (Z.to_nat (high + 1 - low))))
    by (f_equal; lia).
  unfold range. induction Z.to_nat as [| n IH]; [cbn; rewrite Z.add_0_r; lia |].
  rewrite seq_S, map_app, sum_app, IH. cbn [map Nat.add sum fold_right]. rewrite Step.
  replace (low + Z.of_nat (S n)) with (low + Z.of_nat n + 1); lia.
Qed.

(* Here a hexagon's bounds b are plain numbers. It is a parallelogram less two corners. *)
Definition within (b : side -> Z) (p : node) : bool := forallb (fun d => along d p <=? b d) sides.

Lemma within_spec b p : within b p = true <-> forall d, along d p <= b d.
Proof.
  unfold within. rewrite forallb_forall. split; intros H d; [| intros _]; apply Z.leb_le, H.
  destruct d; cbn; tauto.
Qed.

Definition box (b : side -> Z) : list node :=
  list_prod (range (- b NotX) (b X)) (range (- b NotY) (b Y)).

Lemma within_box b p : within b p = true -> In p (box b).
Proof.
  rewrite within_spec. intros H. generalize (H X), (H Y), (H NotX), (H NotY). destruct p.
  cbn [along].
  intros. apply in_prod; apply in_range; lia.
Qed.

Definition area (b : side -> Z) : Z := count (within b) (box b).

Definition twice_area (b : side -> Z) : Z :=
  let high := b X + b Y - b NotW in
  let low := b NotX + b NotY - b W in
  2 * (b X + b NotX + 1) * (b Y + b NotY + 1) - high * (high + 1) - low * (low + 1).

Definition column (b : side -> Z) (x : Z) : Z :=
  Z.max 0 (Z.min (b Y) (b NotW - x) + 1 - Z.max (- b NotY) (- b W - x)).

Lemma area_by_columns b : 0 <= b Y + b NotY + 1 -> area b = sum (column b) (range (- b NotX) (b X)).
Proof.
  intros Height. unfold area, count, box, node. rewrite sum_product. apply sum_eq.
  intros x I%in_range.
  set (top := Z.min (b Y) (b NotW - x)). set (bottom := Z.max (- b NotY) (- b W - x)).
  rewrite (telescope (fun y => Z.max bottom (Z.min y (top + 1)))); [unfold column; lia | lia |].
  intros y. unfold within. cbn [forallb sides along].
  repeat match goal with |- context [?m <=? ?n] =>
    destruct (Z.leb_spec m n); cbn [andb Z.b2z]; [| lia] end.
  lia.
Qed.

(* Twice the nodes of a triangle with n nodes on a side. *)
Definition corner (n : Z) : Z := Z.max 0 n * (Z.max 0 n + 1).

Lemma corner_cases n : 0 <= n /\ corner n = n * (n + 1) \/ n <= 0 /\ corner n = 0.
Proof. unfold corner. destruct (Z.max_spec 0 n) as [[? ->] | [? ->]]; lia. Qed.

Lemma corner_step n : corner n = corner (n - 1) + 2 * Z.max 0 n.
Proof. generalize (corner_cases n), (corner_cases (n - 1)). nia. Qed.

Lemma corner_bounds n : 0 <= corner n <= n * (n + 1).
Proof. generalize (corner_cases n). nia. Qed.

(* A full column of the parallelogram, less what each corner would take from it. *)
Definition trimmed (b : side -> Z) (x : Z) : Z :=
  b Y + b NotY + 1 - Z.max 0 (x + b Y - b NotW) - Z.max 0 (b NotY - b W - x).

Lemma sum_trimmed b : 0 <= b X + b NotX + 1 ->
  2 * sum (trimmed b) (range (- b NotX) (b X)) =
  2 * (b X + b NotX + 1) * (b Y + b NotY + 1) -
  corner (b X + b Y - b NotW) + corner (b Y - b NotW - b NotX - 1) -
  corner (b NotX + b NotY - b W) + corner (b NotY - b W - b X - 1).
Proof.
  intros Width. rewrite sum_times, (telescope (fun x =>
    2 * (b Y + b NotY + 1) * x - corner (x + b Y - b NotW - 1) + corner (b NotY - b W - x))).
  - replace (b X + 1 + b Y - b NotW - 1) with (b X + b Y - b NotW) by ring.
    replace (- b NotX + b Y - b NotW) with (b Y - b NotW - b NotX) by ring.
    replace (b NotY - b W - - b NotX) with (b NotX + b NotY - b W) by ring.
    rewrite (Z.sub_add_distr _ (b X)). ring.
  - lia.
  - intros x. replace (x + 1 + b Y - b NotW - 1) with (x + b Y - b NotW) by ring.
    rewrite (corner_step (x + b Y - b NotW)), (corner_step (b NotY - b W - x)).
    rewrite (Z.sub_add_distr _ x). unfold trimmed. ring.
Qed.

Definition breadth (b : side -> Z) (d : side) : Z := b d + b (opposite d) + 1.

(* The formula is the same from any two axes. *)
Lemma twice_area_at_most b d e : In (d, e) [(X, Y); (X, W)] ->
  twice_area b <= 2 * (breadth b d * breadth b e).
Proof.
  unfold twice_area, breadth. intros [[= <- <-] | [[= <- <-] | []]]; cbn [opposite].
  - generalize (corner_bounds (b X + b Y - b NotW)), (corner_bounds (b NotX + b NotY - b W)). lia.
  - generalize (corner_bounds (b X + b W - b NotY)), (corner_bounds (b NotX + b NotW - b Y)). lia.
Qed.

Theorem area_at_least b d : 0 <= breadth b d -> twice_area b <= 2 * area b.
Proof.
  intros Wide.
  assert (0 <= breadth b X /\ 0 <= breadth b Y \/ twice_area b <= 0) as [[Width Height] | Flat].
  { generalize (twice_area_at_most b X Y ltac:(cbn; tauto)),
      (twice_area_at_most b X W ltac:(cbn; tauto)).
    assert (One : 0 <= breadth b X \/ 0 <= breadth b Y \/ 0 <= breadth b W)
      by (unfold breadth in *; destruct d; cbn [opposite] in *; lia).
    clear Wide. nia. }
  - generalize (sum_trimmed b Width), (corner_bounds (b Y - b NotW - b NotX - 1)),
      (corner_bounds (b NotY - b W - b X - 1)).
    generalize (corner_bounds (b X + b Y - b NotW)), (corner_bounds (b NotX + b NotY - b W)).
    unfold twice_area.
    enough (sum (trimmed b) (range (- b NotX) (b X)) <= area b) by lia.
    rewrite (area_by_columns b Height). apply sum_le. intros x _. unfold trimmed, column. lia.
  - enough (0 <= area b) by lia. apply sum_nonneg. intros p _. now destruct within.
Qed.

(* The sides that come before and after d, going round. *)
Definition after (d : side) : side :=
  match d with X => NotW | NotW => Y | Y => NotX | NotX => W | W => NotY | NotY => X end.

Definition before (d : side) : side := opposite (after (after d)).

Definition tight (b : side -> Z) : Prop := forall d, b d <= b (before d) + b (after d).

Theorem area_exactly b : tight b -> twice_area b = 2 * area b.
Proof.
  intros H. generalize (H X), (H Y), (H W), (H NotX), (H NotY), (H NotW). clear H.
  cbn [before after opposite]. intros.
  rewrite area_by_columns, (sum_eq _ (trimmed b)), sum_trimmed;
    [| lia | intros x ?%in_range; unfold column, trimmed; lia | lia].
  unfold twice_area, corner.
  rewrite (Z.max_r 0 (b X + _ - _)), (Z.max_r 0 (b NotX + _ - _)), !Z.max_l by lia. ring.
Qed.

Lemma in_region L t failed p :
  In p (region L t failed) <-> exists c, In c failed /\ hops p (resource L t c) <= t.
Proof.
  enough (Near : forall centre, In p (nodes_near t centre) <-> hops p centre <= t).
  { unfold region. rewrite nodup_In, in_flat_map. split; intros (c & ? & ?%Near); eauto. }
  intros [a b]. destruct p as [x y]. unfold nodes_near, node.
  rewrite filter_In, in_prod_iff, !in_range, Z.leb_le. unfold hops. cbn [fst snd]. lia.
Qed.

End Counting.
