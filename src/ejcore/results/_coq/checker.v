(** * Part 2. A checker of rules, and the proof that it is sound

    This part too is the same for every rule. It needs no reading, since Coq checks it, and
    since it stays inside a module, where it cannot change the meaning of the last theorem. *)

Module Checker.

Local Unset Lia Cache.
Local Unset Nia Cache.
Local Open Scope lazy_bool_scope.

(* The standard library has these two, but under names that differ between its versions. *)
Lemma length_of_app {A : Type} (a b : list A) : length (a ++ b) = (length a + length b)%nat.
Proof. induction a; cbn; congruence. Qed.

Lemma length_of_map {A B : Type} (f : A -> B) (a : list A) : length (map f a) = length a.
Proof. induction a; cbn; congruence. Qed.

(** ** Forms

    The form (a, b) stands for a * t + b. A span is one radius, or all radii from one on. Each
    test below answers true only if what it tests holds at every radius of the span. *)

Definition form : Type := Z * Z.
Definition point : Type := form * form.

Definition value (t : Z) (f : form) : Z := fst f * t + snd f.
Definition place (t : Z) (p : point) : node := (value t (fst p), value t (snd p)).
Definition plus (f g : form) : form := (fst f + fst g, snd f + snd g).
Definition minus (f : form) : form := (- fst f, - snd f).

Lemma value_plus t f g : value t (plus f g) = value t f + value t g.
Proof. unfold value; cbn. ring. Qed.

Lemma value_minus t f : value t (minus f) = - value t f.
Proof. unfold value; cbn. ring. Qed.

Record span : Type := { first : Z; endless : bool }.

Definition among (s : span) (t : Z) : Prop := if endless s then first s <= t else t = first s.

Definition negative (s : span) (f : form) : bool :=
  (negb (endless s) ||| (fst f <=? 0)) &&& (value (first s) f <? 0).

Lemma negative_sound s t f : among s t -> negative s f = true -> value t f < 0.
Proof.
  unfold among, negative, value. intros T [A B%Z.ltb_lt]%andb_prop.
  destruct (endless s); [apply Z.leb_le in A; nia | now subst].
Qed.

(** ** Hexagons

    A hexagon is given by upper bounds on x, y, w, -x, -y and -w, where w = -x - y. *)

Inductive side : Type := X | Y | W | NotX | NotY | NotW.

Definition sides : list side := [X; Y; W; NotX; NotY; NotW].

Definition opposite (d : side) : side :=
  match d with X => NotX | Y => NotY | W => NotW | NotX => X | NotY => Y | NotW => W end.

Definition along (d : side) (p : node) : Z :=
  let (x, y) := p in
  match d with X => x | Y => y | W => - (x + y) | NotX => - x | NotY => - y | NotW => x + y end.

Inductive hexagon : Type := Bounds (x y w not_x not_y not_w : form).

Definition bound (h : hexagon) (d : side) : form :=
  let (a, b, c, e, f, g) := h in
  match d with X => a | Y => b | W => c | NotX => e | NotY => f | NotW => g end.

Definition build (f : side -> form) : hexagon :=
  Bounds (f X) (f Y) (f W) (f NotX) (f NotY) (f NotW).

Definition inside (t : Z) (h : hexagon) (p : node) : Prop :=
  forall d, along d p <= value t (bound h d).

Lemma bound_build f d : bound (build f) d = f d.
Proof. now destruct d. Qed.

Definition ball (radius : form) (centre : point) : hexagon :=
  let (x, y) := centre in
  let s := plus x y in
  Bounds (plus radius x) (plus radius y) (plus radius (minus s))
    (plus radius (minus x)) (plus radius (minus y)) (plus radius s).

Lemma inside_ball t r c p : inside t (ball r c) p <-> hops p (place t c) <= value t r.
Proof.
  destruct c as [a b], p as [x y]. unfold hops, inside; cbn [fst snd place].
  rewrite !Z.max_lub_iff, !Z.abs_le. split.
  - intros H. generalize (H X), (H Y), (H W), (H NotX), (H NotY), (H NotW).
    cbn [along bound ball]. rewrite !value_plus, !value_minus, !value_plus. lia.
  - intros H d. destruct d; cbn [along bound ball];
      rewrite value_plus, ?value_minus, ?value_plus; lia.
Qed.

Definition reach : point -> hexagon := ball (1, 0).
Definition only : point -> hexagon := ball (0, 0).

Lemma inside_reach t c p : inside t (reach c) p <-> hops p (place t c) <= t.
Proof. unfold reach. rewrite inside_ball. unfold value; cbn [fst snd]. lia. Qed.

Lemma inside_only t c p : inside t (only c) p <-> p = place t c.
Proof.
  unfold only. rewrite inside_ball. destruct (place t c), p. unfold hops, node; cbn.
  rewrite !Z.max_lub_iff, !Z.abs_le, pair_equal_spec. lia.
Qed.

Lemma hops_symmetric p q : hops p q = hops q p.
Proof. unfold hops. f_equal; [f_equal | ]; rewrite <- Z.abs_opp; f_equal; ring. Qed.

Definition empty (s : span) (h : hexagon) : bool :=
  let (a, b, c, e, f, g) := h in
  negative s (plus a e) ||| negative s (plus b f) ||| negative s (plus c g) |||
  negative s (plus a (plus b c)) ||| negative s (plus e (plus f g)).

Lemma not_empty s t h p : among s t -> inside t h p -> empty s h = false.
Proof.
  intros T H. generalize (H X), (H Y), (H W), (H NotX), (H NotY), (H NotW). clear H.
  destruct h, p; cbn [along bound empty]. intros.
  assert (N : forall f, 0 <= value t f -> negative s f = false).
  { intros f F. apply not_true_is_false. intros E%(negative_sound s t f T). lia. }
  rewrite !N; [reflexivity | rewrite !value_plus; lia ..].
Qed.

(* Where the span does not settle which bound is the lesser, either gives a sound answer. *)
Definition lesser (s : span) (f g : form) : form :=
  if negative s (plus (plus f (minus g)) (0, -1)) then f else g.

Lemma below_lesser s t n f g : n <= value t f -> n <= value t g -> n <= value t (lesser s f g).
Proof. unfold lesser. now destruct negative. Qed.

Definition meet (s : span) (g h : hexagon) : hexagon :=
  build (fun d => lesser s (bound g d) (bound h d)).

Lemma inside_meet s t g h p : inside t g p -> inside t h p -> inside t (meet s g h) p.
Proof. intros G H d. unfold meet. rewrite bound_build. now apply below_lesser. Qed.

Definition same_side (d e : side) : {d = e} + {d <> e}.
Proof. decide equality. Defined.

Definition clip (s : span) (h : hexagon) (d : side) (f : form) : hexagon :=
  build (fun e => if same_side d e then lesser s f (bound h e) else bound h e).

Lemma inside_clip s t h d f p :
  inside t h p -> along d p <= value t f -> inside t (clip s h d f) p.
Proof.
  intros H F e. unfold clip. rewrite bound_build.
  destruct same_side as [<- | _]; [now apply below_lesser | apply H].
Qed.

(** ** Covering

    A hexagon is cut along the sides of one ball at a time. Each piece that lies beyond a side
    is left for the other balls. *)

Fixpoint all_beyond (s : span) (test : hexagon -> bool) (b h : hexagon) (ds : list side) : bool :=
  match ds with
  | [] => true
  | d :: rest =>
      test (clip s h (opposite d) (plus (minus (bound b d)) (0, -1))) &&&
      all_beyond s test b (clip s h d (bound b d)) rest
  end.

Lemma all_beyond_sound s t test b p ds : forall h,
  all_beyond s test b h ds = true -> inside t h p ->
  (forall d, In d ds -> along d p <= value t (bound b d)) \/
  (exists piece, test piece = true /\ inside t piece p).
Proof.
  induction ds as [| d rest IH]; intros h E H; [now left |].
  apply andb_prop in E as [A B].
  destruct (Z_le_gt_dec (along d p) (value t (bound b d))) as [D | D].
  - destruct (IH _ B) as [I | I]; [now apply inside_clip | left | now right].
    intros e [<- | ?]; auto.
  - right. eexists. split; [exact A |]. apply inside_clip; [exact H |].
    replace (along (opposite d) p) with (- along d p) by (destruct d, p; cbn; ring).
    rewrite value_plus, value_minus. change (value t (0, -1)) with (-1). lia.
Qed.

Fixpoint covered (s : span) (balls : list hexagon) (h : hexagon) : bool :=
  empty s h |||
  match balls with
  | [] => false
  | b :: rest =>
      if empty s (meet s h b) then covered s rest h else all_beyond s (covered s rest) b h sides
  end.

Lemma covered_sound s t p balls : among s t -> forall h,
  covered s balls h = true -> inside t h p -> exists b, In b balls /\ inside t b p.
Proof.
  intros T. induction balls as [| b rest IH]; intros h E H;
    cbn [covered] in E; rewrite (not_empty s t h p T H) in E; [discriminate |].
  destruct (empty s (meet s h b)).
  - destruct (IH h E H) as (c & ? & ?). exists c. cbn; auto.
  - destruct (all_beyond_sound _ t _ _ p _ _ E H) as [I | (piece & A & B)].
    + exists b. split; [now left |]. intros d. apply I. destruct d; cbn; tauto.
    + destruct (IH piece A B) as (c & ? & ?). exists c. cbn; auto.
Qed.

Lemma served_sound s t p centres h : among s t ->
  covered s (map reach centres) h = true -> inside t h p ->
  exists c, In c centres /\ hops p (place t c) <= t.
Proof.
  intros T E H. destruct (covered_sound s t p _ T h E H) as (b & (c & <- & C)%in_map_iff & B).
  exists c. now rewrite <- inside_reach.
Qed.

(** ** Resources

    By Cramer's rule, a point's two coordinates in the lattice are quotients of quadratics in t.
    The point is no resource if one of them stays strictly between two whole numbers. *)

Definition centre (L : lattice) (c : cell) : point :=
  let (i, j) := c in
  match L with Perfect => ((i - j, i), (i + 2 * j, j)) | Paper => ((i, j), (j, j - i)) end.

Lemma place_centre L t c : place t (centre L c) = resource L t c.
Proof. destruct L, c; unfold place, value; cbn [centre resource fst snd]; f_equal; ring. Qed.

Definition quadratic : Type := Z * Z * Z.

Definition value2 (t : Z) (q : quadratic) : Z := let '(a, b, c) := q in (a * t + b) * t + c.

Definition cross (p q : point) : quadratic :=
  let '((a, b), (c, d)) := p in
  let '((e, f), (g, h)) := q in
  (a * g - c * e, a * h + b * g - c * f - d * e, b * h - d * f).

Lemma value_cross t p q :
  value2 t (cross p q) = fst (place t p) * snd (place t q) - snd (place t p) * fst (place t q).
Proof. destruct p as [[] []], q as [[] []]. unfold place, value; cbn. ring. Qed.

Definition exceeds (s : span) (m : Z) (p : quadratic) (n : Z) (q : quadratic) : bool :=
  let '(a, b, c) := p in
  let '(d, e, f) := q in
  negative s (0, n * value2 (first s) q - m * value2 (first s) p) &&&
  (negb (endless s) |||
   (n * d <=? m * a) &&& (n * (2 * d * first s + e) <=? m * (2 * a * first s + b))).

Lemma exceeds_sound s t m p n q :
  among s t -> exceeds s m p n q = true -> n * value2 t q < m * value2 t p.
Proof.
  destruct p as [[a b] c], q as [[d e] f]. intros T [A%(negative_sound s t _ T) B]%andb_prop.
  unfold among, value, value2 in *. cbn [fst snd] in A. destruct (endless s); [| subst; lia].
  apply andb_prop in B as [B%Z.leb_le%Zle_minus_le_0 C%Z.leb_le%Zle_minus_le_0].
  apply Zle_minus_le_0 in T.
  generalize (Z.mul_nonneg_nonneg _ _ T C),
    (Z.mul_nonneg_nonneg _ _ (Z.mul_nonneg_nonneg _ _ T T) B).
  lia.
Qed.

Definition quotient (s : span) (p q : quadratic) : Z := value2 (first s) p / value2 (first s) q.

Definition fractional (s : span) (p q : quadratic) : bool :=
  let k := quotient s p q in exceeds s 1 p k q &&& exceeds s (k + 1) q 1 p.

Lemma fractional_sound s t p q i :
  among s t -> fractional s p q = true -> value2 t p <> i * value2 t q.
Proof.
  intros T [A B]%andb_prop E. apply (exceeds_sound s t _ _ _ _ T) in A, B.
  rewrite E in A, B. clear T E. assert (0 < value2 t q) by lia.
  destruct (Z_le_gt_dec i (quotient s p q)); nia.
Qed.

Definition may_host (s : span) (L : lattice) (p : point) : bool :=
  let u := centre L (1, 0) in
  let v := centre L (0, 1) in
  fractional s (cross p v) (cross u v) ||| fractional s (cross u p) (cross u v).

Lemma may_host_sound s t L p c : among s t -> may_host s L p = true -> place t p <> resource L t c.
Proof.
  destruct c as [i j]. intros T [F | F]%orb_prop E;
    [apply (fractional_sound s t _ _ i T F) | apply (fractional_sound s t _ _ j T F)];
    rewrite !value_cross, E, !place_centre; destruct L; cbn [resource fst snd]; ring.
Qed.

(* If the hexagon has just one node, and that is a resource, this guess is its cell. *)
Definition guess_cell (s : span) (L : lattice) (h : hexagon) : cell :=
  let (a, b, c, e, f, g) := h in
  let p := (lesser s a (plus f g), lesser s b (plus e g)) in
  let u := centre L (1, 0) in
  let v := centre L (0, 1) in
  (quotient s (cross p v) (cross u v), quotient s (cross u p) (cross u v)).

(** ** The lower bound

    The witnesses are nodes that every repair must serve. First come the sets of them that one
    host can serve, and then a search through all ways to serve them with such sets. *)

Definition free (L : lattice) (t : Z) (h : node) : Prop := forall c, h <> resource L t c.

Definition holds_all (t : Z) (h : node) (witnesses set : list point) : Prop :=
  forall w, In w witnesses -> inside t (reach w) h -> In w set.

(* Whatever one host in the hexagon serves lies within one of these sets. *)
Fixpoint servable (s : span) (L : lattice) (witnesses : list point) (h : hexagon) :=
  match witnesses with
  | [] => if covered s [only (centre L (guess_cell s L h))] h then [] else [[]]
  | w :: rest =>
      let both := meet s h (reach w) in
      if empty s both then servable s L rest h
      else if covered s [reach w] h then map (cons w) (servable s L rest h)
      else map (cons w) (servable s L rest both) ++ servable s L rest h
  end.

Lemma servable_sound s t L p witnesses : among s t -> free L t p -> forall h,
  inside t h p -> Exists (holds_all t p witnesses) (servable s L witnesses h).
Proof.
  intros T F. induction witnesses as [| w rest IH]; intros h H; cbn [servable].
  - destruct covered eqn:E; [| now left].
    destruct (covered_sound s t p _ T h E H) as (b & [<- | []] & B%inside_only).
    rewrite place_centre in B. now apply F in B.
  - assert (Added : forall g, inside t g p ->
      Exists (holds_all t p (w :: rest)) (map (cons w) (servable s L rest g))).
    { intros g G. apply Exists_map. refine (Exists_impl _ _ (IH g G)).
      intros set A v [-> | V] ?; cbn; auto. }
    assert (Skipped : ~ inside t (reach w) p ->
      Exists (holds_all t p (w :: rest)) (servable s L rest h)).
    { intros Near. refine (Exists_impl _ _ (IH h H)). intros set A v [-> | V] ?; [tauto | auto]. }
    destruct (Z_le_dec (hops p (place t w)) t) as [Near | Near]; rewrite <- inside_reach in Near.
    + apply (inside_meet s t h _ p H) in Near. rewrite (not_empty s t _ p T Near).
      destruct covered; [| apply Exists_app]; auto.
    + destruct empty; [| destruct covered; [| apply Exists_app]]; auto.
Qed.

(* This keeps only the items that no other is as good as. *)
Fixpoint prune {A : Type} (as_good : A -> A -> bool) (items : list A) : list A :=
  match items with
  | [] => []
  | a :: rest =>
      let kept := prune as_good rest in
      if find (fun b => as_good b a) kept then kept
      else a :: filter (fun b => negb (as_good a b)) kept
  end.

Lemma prune_sound {A : Type} (P : A -> Prop) as_good items :
  (forall a b, as_good a b = true -> P b -> P a) ->
  Exists P items -> Exists P (prune as_good items).
Proof.
  intros G. induction 1 as [a rest H | a rest _ IH]; cbn; destruct find as [b |] eqn:E; auto.
  - apply find_some in E as [? ?]. apply Exists_exists. eauto.
  - apply Exists_exists in IH as (b & ? & ?). destruct (as_good a b) eqn:B; [left; eauto | right].
    apply Exists_exists. exists b. now rewrite filter_In, B.
Qed.

Definition same (p q : point) : bool :=
  let '((a, b), (c, d)) := p in
  let '((e, f), (g, h)) := q in
  (a =? e) &&& ((c =? g) &&& ((b =? f) &&& (d =? h))).

Fixpoint member (set : list point) (p : point) : bool :=
  match set with [] => false | q :: rest => same q p ||| member rest p end.

Lemma member_spec set p : member set p = true <-> In p set.
Proof.
  induction set as [| q rest IH]; [easy |]. cbn. rewrite <- IH, <- orb_lazy_alt, orb_true_iff.
  apply or_iff_compat_r. destruct p as [[] []], q as [[] []]. cbn.
  rewrite <- !andb_lazy_alt, !andb_true_iff, !Z.eqb_eq. intuition congruence.
Qed.

Fixpoint includes (large small : list point) : bool :=
  match small with [] => true | p :: rest => member large p &&& includes large rest end.

Lemma includes_sound large small : includes large small = true -> incl small large.
Proof.
  induction small; [easy |]. intros [?%member_spec ?]%andb_prop. apply incl_cons; auto.
Qed.

(* The largest sets of the other witnesses that a host of w can serve as well. *)
Definition choices (s : span) (L : lattice) (w : point) (others : list point) :=
  let near := filter (fun v => negb (empty s (meet s (reach w) (reach v)))) others in
  prune includes (servable s L near (reach w)).

Lemma choices_sound s t L p w others : among s t -> free L t p -> inside t (reach w) p ->
  Exists (holds_all t p others) (choices s L w others).
Proof.
  intros T F Near. apply prune_sound.
  - intros a b I%includes_sound B v ? ?. auto.
  - refine (Exists_impl _ _ (servable_sound s t L p _ T F _ Near)). intros set A v V I.
    apply A; [| exact I]. apply filter_In. rewrite (not_empty s t _ p T); auto using inside_meet.
Qed.

(* A state of the search is the number of hosts left, and the witnesses ahead that are served. *)
Definition state : Type := Z * list point.

Definition succeeds (L : lattice) (t : Z) (witnesses : list point) (st : state) : Prop :=
  exists hosts, size hosts <= fst st /\ Forall (free L t) hosts /\
    forall w, In w witnesses -> In w (snd st) \/ Exists (inside t (reach w)) hosts.

Definition successors (w : point) (rest : list point) (sets : list (list point)) (st : state) :=
  let (left_over, served) := st in
  let ahead := filter (member rest) served in
  if member served w then [(left_over, ahead)]
  else if left_over <? 1 then []
  else map (fun set => (left_over - 1, set ++ ahead)) sets.

Lemma successors_sound s t L w rest st : among s t -> succeeds L t (w :: rest) st ->
  Exists (succeeds L t rest) (successors w rest (choices s L w rest) st).
Proof.
  destruct st as [k served]. intros T (hosts & K & F & S). cbn [successors fst snd] in *.
  assert (Ahead : forall v, In v rest ->
    In v (filter (member rest) served) \/ Exists (inside t (reach v)) hosts).
  { intros v V. rewrite filter_In, member_spec. destruct (S v (or_intror V)); auto. }
  destruct (member served w) eqn:M; [left; now exists hosts |].
  destruct (S w (or_introl eq_refl)) as [Near%member_spec | Near]; [congruence |].
  apply Exists_exists in Near as (h & (before & after & ->)%in_split & Near).
  apply Forall_app in F as [Before [H After]%Forall_cons_iff].
  assert (Fewer : 0 <= size (before ++ after) <= k - 1).
  { revert K. unfold size. rewrite !length_of_app. cbn [length]. clear. lia. }
  destruct (Z.ltb_spec k 1); [lia |].
  apply Exists_map. refine (Exists_impl _ _ (choices_sound s t L h w rest T H Near)).
  intros set A. exists (before ++ after). split; [easy |]. split; [now apply Forall_app |].
  intros v V. cbn [snd]. rewrite in_app_iff, Exists_app.
  destruct (Ahead v V) as [? | [? | [? | ?]%Exists_cons]%Exists_app]; auto.
Qed.

Definition as_good (a b : state) : bool := (fst b <=? fst a) &&& includes (snd a) (snd b).

Fixpoint hopeless (s : span) (L : lattice) (witnesses : list point) (states : list state) : bool :=
  match witnesses with
  | [] => if states then true else false
  | w :: rest =>
      hopeless s L rest (prune as_good (flat_map (successors w rest (choices s L w rest)) states))
  end.

Lemma hopeless_sound s t L witnesses : among s t -> forall states,
  hopeless s L witnesses states = true -> ~ Exists (succeeds L t witnesses) states.
Proof.
  intros T. induction witnesses as [| w rest IH]; intros states E S; [now destruct S |].
  apply (IH _ E), prune_sound.
  - intros a b [K%Z.leb_le I%includes_sound]%andb_prop (hosts & ? & ? & B).
    exists hosts. split; [lia |]. split; [easy |]. intros v [? | ?]%B; auto.
  - apply Exists_flat_map. refine (Exists_impl _ _ S). intros st. now apply successors_sound.
Qed.

(** ** The whole rule *)

Definition repaired (L : lattice) (failed : list cell) (n : Z) (hosts : list point) (s : span) :=
  (Z.of_nat (length hosts) =? n) &&&
  forallb (may_host s L) hosts &&&
  forallb (fun c => covered s (map reach hosts) (reach c)) (map (centre L) failed).

Lemma repaired_sound L failed n hosts s t : among s t -> repaired L failed n hosts s = true ->
  repairs L t failed (map (place t) hosts) /\ size (map (place t) hosts) = n.
Proof.
  intros T [[Size%Z.eqb_eq Free]%andb_prop Cover]%andb_prop.
  rewrite forallb_forall in Free, Cover. repeat split.
  - intros h c (p & <- & P)%in_map_iff. apply (may_host_sound s); auto.
  - intros p c C%(in_map (centre L))%Cover P. rewrite <- place_centre, <- inside_reach in P.
    destruct (served_sound s t p _ _ T C P) as (h & ? & ?). eauto using in_map.
  - unfold size. now rewrite length_of_map.
Qed.

Definition check (L : lattice) (failed : list cell) (n : Z) (hosts witnesses : list point) s :=
  repaired L failed n hosts s &&&
  forallb (fun w => covered s (map reach (map (centre L) failed)) (only w)) witnesses &&&
  hopeless s L witnesses [(n - 1, [])].

Definition needs (L : lattice) (failed : list cell) (n t : Z) : Prop :=
  (exists hosts, repairs L t failed hosts /\ size hosts = n) /\
  (forall hosts, repairs L t failed hosts -> size hosts >= n).

Lemma check_sound L failed n hosts witnesses s t :
  among s t -> check L failed n hosts witnesses s = true -> needs L failed n t.
Proof.
  intros T [[Repaired Region]%andb_prop Bound]%andb_prop. rewrite forallb_forall in Region. split.
  - exists (map (place t) hosts). now apply (repaired_sound _ _ _ _ s).
  - intros others [F S]. apply Znot_lt_ge. intros Fewer.
    apply (hopeless_sound s t L witnesses T _ Bound). left. exists others.
    split; [cbn [fst]; lia |]. split; [apply Forall_forall; intros h ? c; auto |].
    intros w Near%Region. right.
    destruct (served_sound s t (place t w) _ _ T Near) as (p & (c & <- & C)%in_map_iff & P).
    { now apply inside_only. }
    rewrite place_centre in P. destruct (S _ c C P) as (h & ? & ?).
    apply Exists_exists. exists h. now rewrite inside_reach, hops_symmetric.
Qed.

(* Radii are tested one at a time, until the test passes for all the remaining ones at once. *)
Fixpoint from (tries : nat) (test : span -> bool) (since : Z) : bool :=
  match tries with
  | O => false
  | S fewer =>
      test {| first := since; endless := true |} |||
      (test {| first := since; endless := false |} &&& from fewer test (since + 1))
  end.

Lemma from_sound test t tries : forall since,
  from tries test since = true -> since <= t -> exists s, among s t /\ test s = true.
Proof.
  induction tries as [| fewer IH]; [discriminate |].
  intros since [E | [E Later]%andb_prop]%orb_prop T; [now refine (ex_intro _ _ (conj _ E)) |].
  destruct (Z.eq_dec t since); [now refine (ex_intro _ _ (conj _ E)) | apply (IH _ Later); lia].
Qed.

Theorem sound L failed n hosts witnesses tries since :
  from tries (check L failed n hosts witnesses) since = true ->
  forall t, t >= since -> needs L failed n t.
Proof.
  intros E t T%Z.ge_le. destruct (from_sound _ t _ _ E T) as (s & ? & ?). eauto using check_sound.
Qed.

(* A radius that is too small for the closed form has hosts and witnesses of its own. *)
Theorem sooner L failed n hosts witnesses since :
  let fixed := map (fun p : node => ((0, fst p), (0, snd p))) in
  check L failed n (fixed hosts) (fixed witnesses) {| first := since; endless := false |} = true ->
  (forall t, t >= since + 1 -> needs L failed n t) -> forall t, t >= since -> needs L failed n t.
Proof.
  intros fixed E Later t T.
  destruct (Z.eq_dec t since); [now refine (check_sound _ _ _ _ _ _ _ _ E) | apply Later; lia].
Qed.

End Checker.
