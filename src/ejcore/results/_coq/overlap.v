(** ** A checker of the least overlap *)

Module Overlap.

Import Checker Counting Polynomials.
Local Unset Lia Cache.
Local Unset Nia Cache.
Local Open Scope lazy_bool_scope.

Local Ltac test_as E :=
  match goal with |- Exists _ (if ?test then _ else _) => destruct test eqn:E end.

(** *** The overlap, piece by piece

    The pieces are hexagons that partition the region. A host's share of a piece is the number
    of its nodes that the host serves. *)

Section Shape.

Context (L : lattice) (failed : list cell) (pieces : list hexagon).

Record partitioned (t : Z) : Prop := {
  once : forall p, In p (region L t failed) ->
    sum (fun h => Z.b2z (within (bounds t h) p)) pieces = 1;
  in_the_region : forall h p, In h pieces -> inside t h p -> In p (region L t failed);
  all_tight : forall h, In h pieces -> tight (bounds t h)
}.

Definition share (t : Z) (h : hexagon) (c : node) : Z :=
  count (fun p => within (bounds t h) p && (hops p c <=? t)) (region L t failed).

Definition excess (t : Z) (hosts : list node) (h : hexagon) : Z :=
  sum (fun p => Z.b2z (within (bounds t h) p) * (multiplicity t hosts p - 1)) (region L t failed).

Lemma share_nonneg t h c : 0 <= share t h c.
Proof. apply sum_nonneg. intros p _. now destruct andb. Qed.

Lemma excess_nonneg t hosts h : repairs L t failed hosts -> 0 <= excess t hosts h.
Proof.
  intros [_ Served]. apply sum_nonneg. intros p (c & C & P)%in_region.
  destruct (Served p c C P) as (near & I & Near%Z.leb_le). unfold multiplicity. rewrite size_filter.
  generalize (count_pos (fun h => hops p h <=? t) _ _ I Near). destruct within; cbn [Z.b2z]; lia.
Qed.

Lemma overlap_by_pieces t hosts :
  partitioned t -> overlap L t failed hosts = sum (excess t hosts) pieces.
Proof.
  intros P. unfold excess. rewrite sum_swap. apply sum_eq. intros p Once%(once t P).
  rewrite <- (Z.mul_1_r (_ - 1)) at 1. rewrite <- Once at 2. rewrite sum_times.
  apply sum_eq. intros. ring.
Qed.

Lemma excess_by_shares t hosts h : partitioned t -> In h pieces ->
  excess t hosts h + area (bounds t h) = sum (share t h) hosts.
Proof.
  intros P H. replace (area (bounds t h)) with (count (within (bounds t h)) (region L t failed)).
  - unfold excess, share, count. rewrite sum_swap, <- sum_plus. apply sum_eq. intros p _.
    unfold multiplicity. rewrite size_filter. unfold count.
    destruct within; cbn [andb Z.b2z]; rewrite ?sum_zero; lia.
  - apply Z.le_antisymm; apply count_le.
    + apply NoDup_nodup.
    + auto using within_box.
    + apply distinct_product; apply distinct_range.
    + intros p _ I. split; [| easy]. apply (in_the_region t P h p H).
      exact (proj1 (within_spec _ _) I).
Qed.

Definition is_tight (s : span) (h : hexagon) : bool :=
  every_side (fun d =>
    let corner := plus (bound h (before d)) (bound h (after d)) in
    negative s (plus (plus (bound h d) (0, -1)) (minus corner))).

Lemma is_tight_sound s t h : among s t -> is_tight s h = true -> tight (bounds t h).
Proof.
  intros T H d. apply (every_side_sound _ d), (negative_sound s t _ T) in H.
  rewrite !value_plus, value_minus, value_plus in H. change (value t (0, -1)) with (-1) in H.
  unfold bounds. lia.
Qed.

Fixpoint disjoint (s : span) (hs : list hexagon) : bool :=
  match hs with
  | [] => true
  | g :: rest => forallb (fun h => empty s (meet s g h)) rest &&& disjoint s rest
  end.

Lemma disjoint_sound s t p g hs : among s t -> disjoint s hs = true -> In g hs -> inside t g p ->
  sum (fun h => Z.b2z (within (bounds t h) p)) hs = 1.
Proof.
  intros T D I G. induction hs as [| h hs IH]; [easy |]. apply andb_prop in D as [Apart D].
  rewrite forallb_forall in Apart. rewrite sum_cons. destruct (within (bounds t h) p) eqn:H.
  - rewrite (sum_eq _ (fun _ => 0)), sum_zero; [easy |]. intros other O%Apart.
    destruct (within (bounds t other) p) eqn:Both; [| easy]. rewrite within_spec in H, Both.
    now rewrite (not_empty s t _ p T (inside_meet s t h other p H Both)) in O.
  - destruct I as [-> | I]; [| now apply IH].
    now rewrite (proj2 (within_spec (bounds t g) _) G) in H.
Qed.

Definition is_partition (s : span) : bool :=
  let cells := map reach (map (centre L) failed) in
  disjoint s pieces &&& forallb (covered s pieces) cells &&&
  forallb (covered s cells) pieces &&& forallb (is_tight s) pieces.

Lemma is_partition_sound s t : among s t -> is_partition s = true -> partitioned t.
Proof.
  intros T [[[D Cells]%andb_prop Pieces]%andb_prop Tight]%andb_prop.
  rewrite forallb_forall in Cells, Pieces, Tight. split.
  - intros p (c & C%(in_map (centre L))%(in_map reach)%Cells & P)%in_region.
    rewrite <- place_centre, <- inside_reach in P.
    destruct (covered_sound s t p _ T _ C P) as (g & ? & ?). now apply (disjoint_sound s t p g).
  - intros h p H%Pieces P.
    destruct (served_sound s t p _ _ T H P) as (r & (c & <- & C)%in_map_iff & Near).
    rewrite place_centre in Near. apply in_region. eauto.
  - intros h H%Tight. now apply (is_tight_sound s).
Qed.

(** *** The replacements attain the claim

    From here on, `claim` is twice the overlap that is claimed. *)

Context (claim : quadratic).

Definition shared (s : span) (h : hexagon) (c : point) : hexagon :=
  let both := meet s h (reach c) in
  build (fun d => lesser s (bound both d) (plus (bound both (before d)) (bound both (after d)))).

Lemma inside_shared s t h c p :
  within (bounds t h) p && (hops p (place t c) <=? t) = true -> inside t (shared s h c) p.
Proof.
  intros [H C%Z.leb_le%inside_reach]%andb_prop d. rewrite within_spec in H.
  assert (Both := inside_meet s t h _ p H C). unfold shared. rewrite bound_build.
  apply below_lesser; [apply Both |]. rewrite value_plus.
  replace (along d p) with (along (before d) p + along (after d) p) by (destruct d, p; cbn; ring).
  apply Z.add_le_mono; apply Both.
Qed.

Definition attains (hosts : list point) (s : span) : bool :=
  let parts h := map (shared s h) hosts in
  let part_area g := if empty s g then [] else area_of s g in
  forallb (fun h => forallb (fun g => empty s g ||| is_tight s g) (parts h)) pieces &&&
  negative_constant (add2
    (total (fun h => add2 (total part_area (parts h)) (scale2 (-1) (area_of s h))) pieces)
    (scale2 (-1) (add2 (lift2 s claim) (times [1] [1])))).

Lemma attains_sound s t hosts : among s t -> partitioned t -> attains hosts s = true ->
  2 * overlap L t failed (map (place t) hosts) <= value2 t claim.
Proof.
  intros T P [Tight E%(negative_constant_sound t [])]%andb_prop. rewrite forallb_forall in Tight.
  evaluate. rewrite eval_lift2, eval_total in E by easy.
  rewrite (overlap_by_pieces t _ P), sum_times.
  match type of E with sum ?f _ + _ < 0 => apply Z.le_trans with (sum f pieces); [| lia] end.
  clear E. apply sum_le. intros h H. evaluate.
  rewrite eval_total, (eval_area_of s t _ h T (all_tight t P h H)), sum_map.
  generalize (excess_by_shares t (map (place t) hosts) h P H).
  match goal with |- _ -> _ <= ?most + _ =>
    enough (2 * sum (share t h) (map (place t) hosts) <= most) by lia end.
  rewrite sum_times, sum_map. apply sum_le. intros c C%(in_map (shared s h)).
  apply Tight in H. rewrite forallb_forall in H. apply H in C. destruct empty eqn:Empty.
  - enough (share t h (place t c) <= count (fun _ => true) [])
      by (cbn [count sum fold_right eval2 unknowns] in *; lia).
    apply count_le; [apply NoDup_nodup |]. intros p _ I%(inside_shared s).
    now rewrite (not_empty s t _ p T I) in Empty.
  - rewrite (eval_area_of s t _ _ T (is_tight_sound s t _ T C)).
    apply Z.mul_le_mono_nonneg_l; [easy |].
    apply count_le; [apply NoDup_nodup |]. intros p _ I%(inside_shared s)%within_spec.
    split; [apply within_box |]; exact I.
Qed.

(** *** No repair does better

    Suppose that one does. A case says what is known of it: some hosts have been named, some
    linear facts about them are at least 0, and some of their shares have lower bounds. Each step
    of a proof replaces the first open case by others, and at the end no case is left. *)

Context (most : nat) (s : span).

Definition better (t : Z) (hosts : list node) : Prop :=
  repairs L t failed hosts /\ (length hosts <= most)%nat /\
  2 * overlap L t failed hosts <= value2 t claim - 2.

Lemma better_moved t named h earlier later :
  better t (named ++ earlier ++ h :: later) -> better t ((named ++ [h]) ++ earlier ++ later).
Proof.
  set (old := named ++ _). set (new := (named ++ _) ++ _). intros ([Free Served] & Size & Less).
  assert (Same : forall p, In p new <-> In p old).
  { intros p. unfold old, new. rewrite !in_app_iff. cbn. tauto. }
  repeat split.
  - intros p c ?%Same. auto.
  - intros p c C Near. destruct (Served p c C Near) as (? & ?%Same & ?). eauto.
  - revert Size. unfold old, new. rewrite !length_of_app. cbn [length]. lia.
  - replace (overlap L t failed new) with (overlap L t failed old); [easy |].
    apply sum_eq. intros p _. unfold multiplicity, old, new. rewrite !size_filter. unfold count.
    rewrite !sum_app. cbn [sum fold_right]. unfold sum. ring.
Qed.

Record estimate : Type := { of_host : nat; of_piece : nat; at_least : quadric }.
Record case : Type := { known : nat; facts : list linear; estimates : list estimate }.

Definition piece (c : nat) : hexagon := nth c pieces (only ((0, 0), (0, 0))).

Definition true_of (t : Z) (hosts : list node) (k : case) : Prop :=
  Forall (fun f => 0 <= eval (unknowns t hosts) f) (facts k) /\
  Forall (fun e => eval2 (unknowns t hosts) (at_least e) <=
    2 * share t (piece (of_piece e)) (nth (of_host e) hosts (0, 0))) (estimates k).

(* What a case says is true however the hosts after the named ones are ordered. *)
Definition possible (t : Z) (k : case) : Prop :=
  exists named others, length named = known k /\ better t (named ++ others) /\
    forall more, true_of t (named ++ more) k.

Definition assume (k : case) (n : nat) (new : list linear) : case :=
  {| known := n; facts := facts k ++ new; estimates := estimates k |}.

Lemma assume_sound t hosts k n new : true_of t hosts k ->
  Forall (fun f => 0 <= eval (unknowns t hosts) f) new -> true_of t hosts (assume k n new).
Proof. intros [F E] New. split; [now apply Forall_app | easy]. Qed.

(* g is a fact, or 0, plus a form that is at least 0 on the span. *)
Definition evident (k : case) (g : linear) : bool :=
  let implies f :=
    equal (tl (tl f)) (tl (tl g)) &&&
    negative s (hd 0 (tl f) - hd 0 (tl g), hd 0 f - hd 0 g - 1) in
  if find implies ([] :: facts k) then true else false.

Lemma evident_sound t hosts k g :
  among s t -> true_of t hosts k -> evident k g = true -> 0 <= eval (unknowns t hosts) g.
Proof.
  intros T [F _]. unfold evident. destruct find as [f |] eqn:E; [intros _ | easy].
  apply find_some in E as [I [Same Less%(negative_sound s t _ T)]%andb_prop].
  assert (Fact : 0 <= eval (unknowns t hosts) f).
  { rewrite Forall_forall in F. destruct I as [<- | I]; [easy | auto]. }
  assert (Head : forall v env h, eval (v :: env) h = hd 0 h * v + eval env (tl h)).
  { intros v env []; cbn; now rewrite ?eval_nil. }
  revert Fact Less. unfold unknowns, value. rewrite !Head, (eval_equal _ _ _ Same). cbn [fst snd].
  lia.
Qed.

Definition denial (g : linear) : linear := sub [-1] g.

Definition split_on (g : linear) (k : case) : list case :=
  if about (known k) g then [assume k (known k) [g]; assume k (known k) [denial g]] else [k].

Lemma split_on_sound t g k : possible t k -> Exists (possible t) (split_on g k).
Proof.
  intros K. unfold split_on. destruct about eqn:A; [| now left].
  destruct K as (named & others & N & Better & Holds). rewrite <- N in A.
  destruct (Z_le_gt_dec 0 (eval (unknowns t named) g)); [left | right; left];
    exists named, others; (split; [easy |]); (split; [easy |]); intros more;
    apply assume_sound; auto; repeat constructor; unfold denial; evaluate;
    rewrite (about_sound t _ _ _ A); lia.
Qed.

Definition around (c : linear * linear) (d : side) : linear := add (radius s) (toward d c).
Definition slack (c p : linear * linear) (d : side) : linear := sub (around c d) (toward d p).

Lemma slack_spec t hosts c p : among s t -> let env := unknowns t hosts in
  hops (locate env p) (locate env c) <= t <-> forall d, 0 <= eval env (slack c p d).
Proof.
  intros T env. rewrite hops_along. unfold env, slack, around.
  split; intros H d; specialize (H d); evaluate; rewrite eval_radius, !eval_toward in * by easy;
    lia.
Qed.

Definition resource_at (c : cell) : linear * linear :=
  (lift s (fst (centre L c)), lift s (snd (centre L c))).

Lemma locate_resource t hosts c :
  among s t -> locate (unknowns t hosts) (resource_at c) = resource L t c.
Proof.
  intros T. unfold locate, resource_at. cbn [fst snd]. rewrite !eval_lift by easy.
  apply place_centre.
Qed.

Definition excluded (k : case) (new : list linear) : bool :=
  if find (fun g => evident k (denial g)) new then true else false.

(* A node of a failed cell is served by a named host, or by another, which is named next.
   Each of them gets a case, unless it is not among the servers and the facts exclude it. *)
Definition serve (c : nat) (p : linear * linear) (servers : list Z) (k : case) : list case :=
  let served_by i :=
    let new := map (slack (host i) p) [X; NotW; Y; NotX; W; NotY] in
    if negb (existsb (Z.eqb (Z.of_nat i)) servers) &&& excluded k new then []
    else [assume k (Nat.max (known k) (S i)) new] in
  match nth_error failed c with
  | Some cell =>
      if about (known k) (fst p) &&& about (known k) (snd p) &&&
         every_side (fun d => evident k (slack (resource_at cell) p d))
      then flat_map served_by (seq 0 (Nat.min (S (known k)) most)) else [k]
  | None => [k]
  end.

Lemma name_a_host t named others h : better t (named ++ others) -> In h (named ++ others) ->
  exists i new rest, (i < Nat.min (S (length named)) most)%nat /\
    length (named ++ new) = Nat.max (length named) (S i) /\
    nth i (named ++ new) (0, 0) = h /\ better t ((named ++ new) ++ rest).
Proof.
  intros Better. assert (Size := proj1 (proj2 Better)). rewrite length_of_app in Size.
  intros [(i & ? & ?)%(In_nth _ _ (0, 0)) | (earlier & later & ->)%in_split]%in_app_iff.
  - exists i, [], others. rewrite app_nil_r. unfold node in *. split; [lia |]. split; [lia | easy].
  - exists (length named), [h], (earlier ++ later). rewrite length_of_app in *. cbn [length] in *.
    split; [lia |]. split; [lia |]. split; [apply nth_middle | now apply better_moved].
Qed.

Lemma serve_sound t c p servers k :
  among s t -> possible t k -> Exists (possible t) (serve c p servers k).
Proof.
  intros T K. unfold serve.
  destruct nth_error as [cell |] eqn:C; [apply nth_error_In in C | now left].
  test_as E; [| now left]. apply andb_prop in E as [[A B]%andb_prop Inside].
  destruct K as (named & others & N & Better & Holds). rewrite <- N in *.
  set (at_p := locate (unknowns t named) p).
  assert (Fixed : forall more, locate (unknowns t (named ++ more)) p = at_p).
  { intros more. unfold locate. now rewrite !about_sound. }
  destruct (proj2 (proj1 Better) at_p cell C) as (h & H & Near).
  { rewrite <- (Fixed []), <- (locate_resource t (named ++ [])) by easy. apply slack_spec; [easy |].
    intros d. apply (evident_sound t _ k _ T (Holds [])), (every_side_sound _ d Inside). }
  destruct (name_a_host t _ _ h Better H) as (i & new & rest & I & Length & <- & Moved).
  apply Exists_flat_map, Exists_exists. exists i. split; [apply in_seq; lia |].
  set (slacks := map _ _).
  assert (New : forall more g, In g slacks -> 0 <= eval (unknowns t (named ++ new ++ more)) g).
  { intros more g (d & <- & _)%in_map_iff. apply slack_spec; [easy |].
    rewrite Fixed, locate_host, app_assoc, app_nth1; [easy | unfold node in *; lia]. }
  test_as Excluded.
  - apply andb_prop in Excluded as [_ Excluded]. unfold excluded in Excluded.
    destruct find as [g |] eqn:Denied; [| easy].
    apply find_some in Denied as [G%(New []) Denied%(evident_sound t _ k _ T (Holds (new ++ [])))].
    unfold denial in Denied. evaluate. lia.
  - left. exists (named ++ new), rest. split; [easy |]. split; [easy |]. intros more.
    rewrite <- app_assoc. apply assume_sound; [easy | apply Forall_forall, New].
Qed.

(* A hexagon within both a host's ball and a piece bounds that share from below. Each of its
   sides is the ball's or the piece's, or has shrunk to the corner between its neighbours. *)
Inductive source : Type := Ball | Piece | Corner.

Definition piece_side (c : nat) (d : side) : linear := lift s (bound (piece c) d).

Definition chosen (i c : nat) (sources : list source) (d : side) : linear :=
  let turns d :=
    match d with X => 0 | NotW => 1 | Y => 2 | NotX => 3 | W => 4 | NotY => 5 end%nat in
  let source_of d := nth (turns d) sources Ball in
  let plain d := match source_of d with Ball => around (host i) d | _ => piece_side c d end in
  match source_of d with Corner => add (plain (before d)) (plain (after d)) | _ => plain d end.

Definition estimate_share (i c : nat) (h : side -> linear) (k : case) : list case :=
  if (c <? length pieces)%nat &&& existsb (fun d => evident k (width h d)) [X; Y; W] &&&
     every_side (fun d =>
       evident k (sub (around (host i) d) (h d)) &&& evident k (sub (piece_side c d) (h d)))
  then [{| known := known k; facts := facts k;
           estimates := estimates k ++ [Build_estimate i c (area_quadric h)] |}]
  else [k].

Lemma estimate_share_sound t i c h k :
  among s t -> partitioned t -> possible t k -> Exists (possible t) (estimate_share i c h k).
Proof.
  intros T P K. unfold estimate_share.
  test_as E; left; [| easy].
  apply andb_prop in E as [[C%Nat.ltb_lt (axis & _ & Wide)%existsb_exists]%andb_prop Inside].
  destruct K as (named & others & N & Better & Holds). exists named, others.
  split; [easy |]. split; [easy |]. intros more. specialize (Holds more).
  split; [apply Holds |]. apply Forall_app. split; [apply Holds |]. repeat constructor.
  cbn [at_least of_piece of_host]. set (hosts := named ++ more) in *.
  assert (Evident := fun g => evident_sound t hosts k g T Holds).
  set (b d := eval (unknowns t hosts) (h d)). rewrite (eval_area t hosts h b) by easy.
  transitivity (2 * area b).
  { apply (area_at_least b axis). apply Evident in Wide.
    unfold width in Wide. now rewrite !eval_add, eval_constant in Wide. }
  apply Z.mul_le_mono_nonneg_l; [easy |].
  apply count_le; [apply distinct_product; apply distinct_range |]. intros p _ In_h.
  rewrite within_spec in In_h.
  assert (Both : forall d,
    along d p <= bounds t (piece c) d /\ along d p <= t + along d (nth i hosts (0, 0))).
  { intros d. apply (every_side_sound _ d), andb_prop in Inside as [A%Evident B%Evident].
    specialize (In_h d). unfold around, piece_side, b, bounds in *. rewrite eval_sub in A, B.
    rewrite eval_add, eval_radius, eval_toward, locate_host in A by easy.
    rewrite eval_lift in B by easy. lia. }
  split; [apply (in_the_region t P (piece c)); [now apply nth_In | intros d; apply Both] |].
  apply andb_true_intro. split; [apply within_spec | apply Z.leb_le, hops_along]; apply Both.
Qed.

(* No host stands on a resource, which it would if they were level on two axes. *)
Definition level (i : nat) (c : cell) (k : case) (d : side) : bool :=
  let ahead := sub (toward d (host i)) (toward d (resource_at c)) in
  evident k ahead &&& evident k (sub [] ahead).

Lemma level_sound t hosts i c k d : among s t -> true_of t hosts k -> level i c k d = true ->
  along d (nth i hosts (0, 0)) = along d (resource L t c).
Proof.
  intros T Holds [A B]%andb_prop. apply (evident_sound t hosts k _ T Holds) in A, B.
  rewrite !eval_sub, ?eval_nil, !eval_toward, locate_host, locate_resource in * by easy. lia.
Qed.

Definition on_resource (i : nat) (c : cell) (k : case) : list case :=
  if (i <? known k)%nat &&&
     existsb (fun '(d, e) => level i c k d &&& level i c k e) [(X, Y); (Y, W); (W, X)]
  then [] else [k].

Lemma on_resource_sound t i c k :
  among s t -> possible t k -> Exists (possible t) (on_resource i c k).
Proof.
  intros T K. unfold on_resource. test_as E; [exfalso | now left].
  apply andb_prop in E as [I%Nat.ltb_lt ([d e] & Axes & [A B]%andb_prop)%existsb_exists].
  destruct K as (named & others & N & ([Free _] & _) & Holds).
  apply (Free (nth i (named ++ others) (0, 0)) c).
  { apply nth_In. rewrite length_of_app. unfold node in *. lia. }
  apply (level_sound t _ _ _ _ _ T (Holds others)) in A, B. clear - Axes A B.
  destruct nth, resource.
  destruct Axes as [[= <- <-] | [[= <- <-] | [[= <- <-] | []]]]; cbn [along] in *; f_equal; lia.
Qed.

(* A weighted sum of the estimates, and of products of two facts, contradicts the supposition.
   Each piece has an excess of at least 0, so the pieces may have different weights. *)
Section Weights.

Context (k : case) (heaviest : Z) (weights : list Z) (terms : list (Z * estimate)).

Definition terms_of (c i : nat) : list (Z * estimate) :=
  filter (fun '(m, e) => (of_piece e =? c)%nat &&& (of_host e =? i)%nat &&& (0 <=? m)) terms.

Definition weight (c : nat) : Z := nth c weights 0.

Definition balanced (c : nat) : bool :=
  (0 <=? weight c) &&& (weight c <=? heaviest) &&&
  forallb (fun i => sum fst (terms_of c i) <=? weight c) (seq 0 (known k)).

Definition least_excess (c : nat) : quadric :=
  add2
    (total (fun i => total (fun '(m, e) => scale2 m (at_least e)) (terms_of c i)) (seq 0 (known k)))
    (scale2 (- weight c) (area_of s (piece c))).

Definition room : quadric :=
  add2 (scale2 heaviest (add2 (lift2 s claim) (times [-2] [1])))
    (scale2 (-1) (total least_excess (seq 0 (length pieces)))).

Lemma least_excess_sound t named others c :
  among s t -> partitioned t -> length named = known k -> true_of t named k ->
  incl (map snd terms) (estimates k) -> (c < length pieces)%nat -> balanced c = true ->
  eval2 (unknowns t named) (least_excess c) <= 2 * weight c * excess t (named ++ others) (piece c).
Proof.
  intros T P N [_ Holds] Terms C Balanced. rewrite Forall_forall in Holds.
  assert (H : In (piece c) pieces) by now apply nth_In.
  apply andb_prop in Balanced as [[Weight%Z.leb_le _]%andb_prop Most].
  rewrite forallb_forall in Most. unfold least_excess. evaluate.
  rewrite (eval_area_of s t _ _ T (all_tight t P _ H)), eval_total.
  generalize (excess_by_shares t (named ++ others) _ P H). rewrite sum_app.
  generalize (sum_nonneg _ others (fun h _ => share_nonneg t (piece c) h)).
  match goal with |- _ -> _ -> ?shares + _ <= _ =>
    enough (shares <= 2 * weight c * sum (share t (piece c)) named) by (clear Most; nia) end.
  rewrite <- (sum_nth _ (0, 0) named), sum_times. unfold node in *. rewrite N.
  apply sum_le. intros i I%Most%Z.leb_le. rewrite eval_total.
  assert (Share := share_nonneg t (piece c) (nth i named (0, 0))).
  transitivity (2 * share t (piece c) (nth i named (0, 0)) * sum fst (terms_of c i)); [| nia].
  rewrite sum_times. apply sum_le.
  intros [m e] [E%(in_map snd)%Terms%Holds [Which M%Z.leb_le]%andb_prop]%filter_In.
  apply andb_prop in Which as [<-%Nat.eqb_eq <-%Nat.eqb_eq].
  rewrite eval_scale2. cbn [fst snd] in *. rewrite (Z.mul_comm _ m).
  now apply Z.mul_le_mono_nonneg_l.
Qed.

Lemma room_sound t named others :
  among s t -> partitioned t -> length named = known k -> true_of t named k ->
  incl (map snd terms) (estimates k) -> better t (named ++ others) ->
  0 <= heaviest -> forallb balanced (seq 0 (length pieces)) = true ->
  0 <= eval2 (unknowns t named) room.
Proof.
  intros T P N Holds Terms (Repairs & _ & Less) Weight Most. unfold room. evaluate.
  rewrite eval_lift2, eval_total by easy.
  rewrite forallb_forall in Most.
  match goal with |- 0 <= _ + -1 * ?excesses =>
    enough (excesses <= 2 * heaviest * overlap L t failed (named ++ others))
      by (clear Most; nia) end.
  rewrite (overlap_by_pieces t _ P), <- (sum_nth _ (only ((0, 0), (0, 0))) pieces), sum_times.
  apply sum_le. intros c C. specialize (Most c C). apply in_seq in C.
  rewrite (least_excess_sound t named others) by easy.
  apply andb_prop in Most as [[_ ?%Z.leb_le]%andb_prop _].
  apply Z.mul_le_mono_nonneg_r; [now apply excess_nonneg | lia].
Qed.

End Weights.

Fixpoint weighted (k : case) (numbers : list Z) : list (Z * estimate) :=
  match numbers with
  | m :: n :: rest =>
      match nth_error (estimates k) (Z.to_nat n) with
      | Some e => (m, e) :: weighted k rest
      | None => []
      end
  | _ => []
  end.

Fixpoint weighted_sound k numbers : incl (map snd (weighted k numbers)) (estimates k).
Proof.
  destruct numbers as [| m [| n rest]]; [apply incl_nil_l .. |]. cbn [weighted].
  destruct nth_error eqn:E; [| apply incl_nil_l].
  apply incl_cons; [exact (nth_error_In _ _ E) | apply weighted_sound].
Qed.

Fixpoint products (k : case) (numbers : list Z) : quadric :=
  let fact n := nth (Z.to_nat n) (facts k) [] in
  match numbers with
  | m :: i :: j :: rest => add2 (times (scale (Z.abs m) (fact i)) (fact j)) (products k rest)
  | _ => []
  end.

Fixpoint products_sound t hosts k numbers {struct numbers} :
  true_of t hosts k -> 0 <= eval2 (unknowns t hosts) (products k numbers).
Proof.
  intros Holds. destruct numbers as [| m [| i [| j rest]]]; [reflexivity .. |]. cbn [products].
  assert (Fact : forall n, 0 <= eval (unknowns t hosts) (nth n (facts k) [])).
  { intros n. destruct Holds as [F _]. rewrite Forall_forall in F.
    destruct (nth_in_or_default n (facts k) []) as [I | ->]; [auto | reflexivity]. }
  rewrite eval_add2, eval_times, eval_scale.
  apply Z.add_nonneg_nonneg;
    [auto using Z.mul_nonneg_nonneg, Z.abs_nonneg | now apply products_sound].
Qed.

Definition add_up (heaviest : Z) (weights of_shares of_facts : list Z) (k : case) : list case :=
  let terms := weighted k of_shares in
  if (0 <=? heaviest) &&& forallb (balanced k heaviest weights terms) (seq 0 (length pieces)) &&&
     negative_constant (add2 (room k heaviest weights terms) (products k of_facts))
  then [] else [k].

Lemma add_up_sound t heaviest weights of_shares of_facts k : among s t -> partitioned t ->
  possible t k -> Exists (possible t) (add_up heaviest weights of_shares of_facts k).
Proof.
  intros T P K. unfold add_up. test_as E; [exfalso | now left].
  destruct K as (named & others & N & Better & Holds).
  specialize (Holds []). rewrite app_nil_r in Holds.
  apply andb_prop in E as [[H%Z.leb_le B]%andb_prop E%(negative_constant_sound t named)].
  rewrite eval_add2 in E.
  generalize (room_sound _ _ _ _ t _ others T P N Holds (weighted_sound k of_shares) Better H B),
    (products_sound t named k of_facts Holds). lia.
Qed.

Inductive step : Type :=
  | Split (g : linear)
  | Serve (c : Z) (x y : linear) (servers : list Z)
  | Share (i c : Z) (sources : list source)
  | Resource (i ci cj : Z)
  | Sum (heaviest : Z) (weights of_shares of_facts : list Z).

Definition take (open : list case) (next : step) : list case :=
  match open with
  | [] => []
  | k :: later =>
      match next with
      | Split g => split_on g k
      | Serve c x y servers => serve (Z.to_nat c) (x, y) servers k
      | Share i c sources =>
          let (i, c) := (Z.to_nat i, Z.to_nat c) in estimate_share i c (chosen i c sources) k
      | Resource i ci cj => on_resource (Z.to_nat i) (ci, cj) k
      | Sum heaviest weights of_shares of_facts => add_up heaviest weights of_shares of_facts k
      end ++ later
  end.

Definition refutes (steps : list step) : bool :=
  let start := {| known := 0; facts := [[1]; sub (radius s) [first s]]; estimates := [] |} in
  if fold_left take steps [start] then true else false.

Lemma refutes_sound t steps hosts :
  among s t -> partitioned t -> refutes steps = true -> ~ better t hosts.
Proof.
  intros T P E Better. unfold refutes in E. set (open := [_]) in E.
  assert (Open : Exists (possible t) open).
  { left. exists [], hosts. split; [easy |]. split; [easy |]. intros more.
    repeat constructor; evaluate; [easy |]. rewrite eval_radius by easy.
    unfold among in T. destruct (endless s); lia. }
  clearbody open. revert open E Open. induction steps as [| next steps IH]; intros open E Open.
  - now destruct Open.
  - apply (IH _ E). destruct Open; apply Exists_app; [left | now right].
    destruct next;
      auto using split_on_sound, serve_sound, estimate_share_sound, on_resource_sound, add_up_sound.
Qed.

End Shape.

(** *** The whole claim

    A stage has the pieces and the steps for one radius. The last is for all the larger ones too. *)

Definition stage : Type := list hexagon * list step.

Definition least (L : lattice) (failed : list cell) (n t value : Z) : Prop :=
  (exists hosts, repairs L t failed hosts /\ size hosts = n /\ overlap L t failed hosts = value) /\
  (forall hosts, repairs L t failed hosts -> size hosts = n -> overlap L t failed hosts >= value).

Definition check_stage L failed n hosts claim tries (s : span) (this : stage) : bool :=
  let (pieces, steps) := this in
  let test s :=
    repaired L failed n hosts s &&& is_partition L failed pieces s &&&
    attains pieces claim hosts s in
  (if endless s then from tries test (first s) else test s) &&&
  refutes L failed pieces claim (Z.to_nat n) s steps.

Lemma check_stage_sound L failed n hosts claim tries s this t : among s t ->
  check_stage L failed n hosts claim tries s this = true -> least L failed n t (value2 t claim / 2).
Proof.
  destruct this as [pieces steps]. intros T [E Steps]%andb_prop.
  assert (exists part, among part t /\ repaired L failed n hosts part &&&
    is_partition L failed pieces part &&& attains pieces claim hosts part = true)
    as (part & Part & [[Repaired P]%andb_prop Attains]%andb_prop).
  { destruct (endless s) eqn:Endless; [| eauto]. unfold among in T. rewrite Endless in T.
    exact (from_sound _ _ _ _ E T). }
  apply (is_partition_sound _ _ _ _ t Part) in P.
  apply (repaired_sound _ _ _ _ _ t Part) in Repaired as [Repairs Size].
  apply (attains_sound L failed _ _ _ t _ Part P) in Attains. clear E.
  generalize (Z.div_mod (value2 t claim) 2 ltac:(easy)),
    (Z.mod_pos_bound (value2 t claim) 2 ltac:(easy)).
  intros Half Rest.
  assert (Least : forall others, repairs L t failed others -> size others = n ->
    overlap L t failed others >= value2 t claim / 2).
  { intros others R S. apply Znot_lt_ge. intros Less.
    apply (refutes_sound _ _ _ _ _ _ t _ others T P Steps). unfold size in S.
    split; [easy |]. split; lia. }
  split; [| exact Least]. exists (map (place t) hosts). specialize (Least _ Repairs Size).
  split; [easy |]. split; lia.
Qed.

Fixpoint check_stages (test : span -> stage -> bool) (since : Z) (stages : list stage) : bool :=
  match stages with
  | [] => false
  | [last] => test {| first := since; endless := true |} last
  | this :: later =>
      test {| first := since; endless := false |} this &&& check_stages test (since + 1) later
  end.

Theorem sound L failed n hosts claim stages tries since t value :
  t >= since -> value = value2 t claim / 2 ->
  check_stages (check_stage L failed n hosts claim tries) since stages = true ->
  least L failed n t value.
Proof.
  intros T ->. revert since T.
  induction stages as [| this [| next later] IH]; intros since T E; [easy | |].
  - refine (check_stage_sound _ _ _ _ _ _ _ _ _ _ E). now apply Z.ge_le.
  - apply andb_prop in E as [E Later].
    destruct (Z.eq_dec t since); [now refine (check_stage_sound _ _ _ _ _ _ _ _ _ _ E) |].
    apply (IH (since + 1)); [lia | exact Later].
Qed.

End Overlap.
