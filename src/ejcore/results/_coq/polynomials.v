(** ** Polynomials

    The unknowns are 1, t, and the two coordinates of each host in turn. A linear polynomial lists
    their factors. Row i of a quadric lists the factors of unknown i times those from i on. *)

Module Polynomials.

Import Checker Counting.
Local Unset Lia Cache.
Local Unset Nia Cache.
Local Open Scope lazy_bool_scope.

Definition linear : Type := list Z.
Definition quadric : Type := list linear.

Fixpoint eval (env : list Z) (f : linear) : Z :=
  match env, f with v :: env, a :: f => a * v + eval env f | _, _ => 0 end.

Fixpoint eval2 (env : list Z) (q : quadric) : Z :=
  match env, q with v :: rest, row :: q => v * eval env row + eval2 rest q | _, _ => 0 end.

Fixpoint merge {A : Type} (join : A -> A -> A) (f g : list A) : list A :=
  match f, g with a :: f, b :: g => join a b :: merge join f g | [], _ => g | _, [] => f end.

Definition add : linear -> linear -> linear := merge Z.add.
Definition add2 : quadric -> quadric -> quadric := merge add.
Definition scale (k : Z) (f : linear) : linear := if k =? 0 then [] else map (Z.mul k) f.
Definition scale2 (k : Z) : quadric -> quadric := map (scale k).
Definition sub (f g : linear) : linear := add f (scale (-1) g).

Fixpoint times (f g : linear) : quadric :=
  match f, g with
  | a :: f, b :: g => (a * b :: add (scale a g) (scale b f)) :: times f g
  | _, _ => []
  end.

Definition total {A : Type} (f : A -> quadric) : list A -> quadric :=
  fold_right (fun a => add2 (f a)) [].

Lemma eval_nil env : eval env [] = 0.
Proof. now destruct env. Qed.

Lemma eval_add env : forall f g, eval env (add f g) = eval env f + eval env g.
Proof.
  unfold add. induction env as [| v env IH]; intros [| a f] [| b g]; cbn; rewrite ?IH; ring.
Qed.

Lemma eval_scale env k f : eval env (scale k f) = k * eval env f.
Proof.
  unfold scale. destruct (Z.eqb_spec k 0) as [-> | _]; [apply eval_nil |]. revert f.
  induction env as [| v env IH]; intros [| a f]; cbn; rewrite ?IH; ring.
Qed.

Lemma eval_sub env f g : eval env (sub f g) = eval env f - eval env g.
Proof. unfold sub. rewrite eval_add, eval_scale. ring. Qed.

Lemma eval_add2 env : forall p q, eval2 env (add2 p q) = eval2 env p + eval2 env q.
Proof.
  unfold add2. induction env as [| v env IH]; intros [| f p] [| g q]; cbn [merge eval2];
    rewrite ?IH, ?eval_add; ring.
Qed.

Lemma eval_scale2 env k : forall q, eval2 env (scale2 k q) = k * eval2 env q.
Proof.
  unfold scale2. induction env as [| v env IH]; intros [| f q]; cbn [map eval2];
    rewrite ?IH, ?eval_scale; ring.
Qed.

Lemma eval_times env : forall f g, eval2 env (times f g) = eval env f * eval env g.
Proof.
  induction env as [| v env IH]; intros [| a f] [| b g]; cbn [times eval2 eval];
    rewrite ?IH, ?eval_add, ?eval_scale; ring.
Qed.

Lemma eval_total {A : Type} env (f : A -> quadric) l :
  eval2 env (total f l) = sum (fun a => eval2 env (f a)) l.
Proof.
  induction l as [| a l IH]; [now destruct env |]. rewrite sum_cons, <- IH. apply eval_add2.
Qed.

Definition zero : linear -> bool := forallb (Z.eqb 0).

Lemma eval_zero env : forall f, zero f = true -> eval env f = 0.
Proof.
  induction env as [| v env IH]; intros [| a f]; try easy.
  intros [<-%Z.eqb_eq F]%andb_prop. now apply IH.
Qed.

Fixpoint equal (f g : linear) : bool :=
  match f, g with a :: f, b :: g => (a =? b) &&& equal f g | [], _ => zero g | _, [] => zero f end.

Lemma eval_equal env : forall f g, equal f g = true -> eval env f = eval env g.
Proof.
  induction env as [| v env IH]; [easy |]. intros [| a f] [| b g] E; try now rewrite !eval_zero.
  apply andb_prop in E as [->%Z.eqb_eq E%IH]. cbn. lia.
Qed.

Definition negative_constant (q : quadric) : bool :=
  match q with (c :: row) :: rows => (c <? 0) &&& forallb zero (row :: rows) | _ => false end.

Definition unknowns (t : Z) (hosts : list node) : list Z :=
  1 :: t :: flat_map (fun h => [fst h; snd h]) hosts.

Lemma negative_constant_sound t hosts q :
  negative_constant q = true -> eval2 (unknowns t hosts) q < 0.
Proof.
  destruct q as [| [| c row] rows]; try easy. intros [C%Z.ltb_lt [Row Rows]%andb_prop]%andb_prop.
  unfold unknowns. generalize (t :: flat_map (fun h : Z * Z => [fst h; snd h]) hosts). intros env.
  cbn [eval2 eval]. rewrite (eval_zero _ _ Row). enough (eval2 env rows = 0) by lia.
  clear Row. revert rows Rows. induction env as [| v env IH]; intros [| f rows]; try easy.
  intros [F R]%andb_prop. cbn [eval2]. rewrite (eval_zero _ _ F), (IH _ R). ring.
Qed.

Lemma eval_constant t hosts c : eval (unknowns t hosts) [c] = c.
Proof. cbn. ring. Qed.

Ltac evaluate :=
  repeat progress rewrite ?eval_sub, ?eval_add, ?eval_scale, ?eval_constant, ?eval_nil,
    ?eval_add2, ?eval_scale2, ?eval_times in *.

(* Only the first n hosts occur in f. *)
Definition about (n : nat) (f : linear) : bool := (length f <=? 2 + 2 * n)%nat.

Lemma about_sound t named more f :
  about (length named) f = true -> eval (unknowns t (named ++ more)) f = eval (unknowns t named) f.
Proof.
  intros H%Nat.leb_le. destruct f as [| a [| b f]]; try easy. cbn [unknowns eval]. do 2 f_equal.
  revert f H. induction named as [| h named IH]; intros [| c [| d f]] H; cbn [length] in *;
    rewrite ?eval_nil; try lia; cbn [app flat_map eval]; rewrite ?eval_nil, ?IH; lia.
Qed.

(* A node is a pair of linear polynomials, and a hexagon has one for each side. *)
Definition locate (env : list Z) (p : linear * linear) : node :=
  (eval env (fst p), eval env (snd p)).

Definition host (i : nat) : linear * linear :=
  let skipped := Nat.iter i (fun f => 0 :: 0 :: f) in
  (0 :: 0 :: skipped [1], 0 :: 0 :: skipped [0; 1]).

Lemma locate_host t hosts i : locate (unknowns t hosts) (host i) = nth i hosts (0, 0).
Proof.
  unfold locate. cbn. revert i. induction hosts as [| [x y] hosts IH]; intros [| i]; try easy.
  - cbn [Nat.iter nat_rect flat_map app eval nth fst snd]. rewrite eval_nil. f_equal; ring.
  - apply IH.
Qed.

Definition toward (d : side) (p : linear * linear) : linear :=
  let (x, y) := p in
  match d with
  | X => x | Y => y | W => sub [] (add x y) | NotX => sub [] x | NotY => sub [] y | NotW => add x y
  end.

Lemma eval_toward env d p : eval env (toward d p) = along d (locate env p).
Proof. destruct p, d; cbn [toward along locate fst snd]; now evaluate. Qed.

Lemma hops_along t p c : hops p c <= t <-> forall d, along d p <= t + along d c.
Proof.
  destruct p, c. unfold hops. cbn [fst snd]. rewrite !Z.max_lub_iff, !Z.abs_le. split.
  - intros H []; cbn [along]; lia.
  - intros H. generalize (H X), (H Y), (H W), (H NotX), (H NotY), (H NotW). cbn [along]. lia.
Qed.

Definition width (h : side -> linear) (d : side) : linear := add (add (h d) (h (opposite d))) [1].

Definition area_quadric (h : side -> linear) : quadric :=
  let cut d := let n := sub (h d) (add (h (before d)) (h (after d))) in times n (sub [1] n) in
  add2 (times (scale 2 (width h X)) (width h Y)) (add2 (cut NotW) (cut W)).

Lemma eval_area t hosts h b : (forall d, eval (unknowns t hosts) (h d) = b d) ->
  eval2 (unknowns t hosts) (area_quadric h) = twice_area b.
Proof.
  intros H. unfold area_quadric, width, twice_area. cbn [before after opposite]. evaluate.
  rewrite !H. ring.
Qed.

(* On a span of one radius, t is written as that number. *)
Definition radius (s : span) : linear := if endless s then [0; 1] else [first s].
Definition lift (s : span) (f : form) : linear := add (scale (fst f) (radius s)) [snd f].

Lemma eval_radius s t hosts : among s t -> eval (unknowns t hosts) (radius s) = t.
Proof.
  unfold among, radius. destruct (endless s); cbn [unknowns eval]; rewrite ?eval_nil; lia.
Qed.

Lemma eval_lift s t hosts f : among s t -> eval (unknowns t hosts) (lift s f) = value t f.
Proof. intros T. unfold lift. evaluate. now rewrite eval_radius. Qed.

Definition lift2 (s : span) (q : quadratic) : quadric :=
  let '(a, b, c) := q in add2 (times (lift s (a, b)) (radius s)) (times [c] [1]).

Lemma eval_lift2 s t hosts q : among s t -> eval2 (unknowns t hosts) (lift2 s q) = value2 t q.
Proof.
  intros T. destruct q as [[a b] c]. unfold lift2. evaluate.
  rewrite eval_lift, eval_radius by easy. unfold value, value2. cbn [fst snd]. ring.
Qed.

Definition bounds (t : Z) (h : hexagon) (d : side) : Z := value t (bound h d).
Definition area_of (s : span) (h : hexagon) : quadric := area_quadric (fun d => lift s (bound h d)).

Lemma eval_area_of s t hosts h : among s t -> tight (bounds t h) ->
  eval2 (unknowns t hosts) (area_of s h) = 2 * area (bounds t h).
Proof. intros T <-%area_exactly. apply eval_area. intros d. now apply eval_lift. Qed.

Definition every_side (test : side -> bool) : bool := forallb test sides.

Lemma every_side_sound test d : every_side test = true -> test d = true.
Proof. unfold every_side. rewrite forallb_forall. intros H. apply H. destruct d; cbn; tauto. Qed.

End Polynomials.
