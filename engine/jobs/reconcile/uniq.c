/* uniq: copies the records that bring something new. An ISBN has a card for each kept record that
 * gave it another title or role. */
#include "engine/jobs/copy_out.h"
#include "engine/jobs/output_folder.h"
#include "engine/jobs/reconcile/conflicts.h"
#include "engine/jobs/reconcile/sifter.h"

enum { MOST_TITLES = 32 };

typedef struct {
    bl_reconciler reconciler;
    bl_sifter sifter;
    bl_copy_out copy;
    bl_output_file *file; /* of the origin being read; NULL between two */
} uniq;

/* What an ISBN's cards say about a record that carries it. */
typedef struct {
    const bl_card *standing; /* the first that can stand for it */
    const bl_card *rival;    /* the first that owns it under another title */
    bl_card *last;
    unsigned count;
    bool has_equal;
} inquiry;

static inquiry inquire(const bl_cards *cards, const bl_card_slot *slot, const bl_claim *claim,
                       const bl_title_print *title) {
    inquiry found = {0};
    for (bl_card *card = bl_card_at(cards, slot->first); card && !found.has_equal;
         card = bl_card_at(cards, card->next)) {
        bool equal = memcmp(&card->title, title, sizeof *title) == 0;
        bool conflicts = !equal && bl_titles_compare(&card->title, title) == BL_TITLES_CONFLICT;
        bool owns = card->role == BL_ROLE_OWN, needs_owner = claim->role == BL_ROLE_OWN;
        if (!found.standing && !conflicts && (owns || !needs_owner))
            found.standing = card;
        if (!found.rival && conflicts && owns && needs_owner)
            found.rival = card;
        found.has_equal = equal && (owns || !needs_owner);
        found.last = card;
        found.count++;
    }
    return found;
}

/* The card that stands for the record's first own ISBN, if cards stand for all that it has. */
static const bl_card *find_original(const uniq *self, const bl_record *record, bl_key *key) {
    const bl_cards *cards = &self->reconciler.cards;
    const bl_card *original = NULL;
    for (uint32_t i = 0; i < record->description->claims; i++) {
        const bl_claim *claim = &record->claims[i];
        inquiry found =
            inquire(cards, bl_cards_find(cards, claim->key), claim, &record->description->title);
        if (!found.standing)
            return NULL;
        if (!original && claim->role == BL_ROLE_OWN) {
            original = found.standing;
            *key = claim->key;
        }
    }
    return original;
}

static bool file_claim(uniq *self, const bl_record *record, const bl_claim *claim,
                       bl_failure *failure) {
    bl_reconciler *reconciler = &self->reconciler;
    bl_card_slot *slot = bl_cards_find(&reconciler->cards, claim->key);
    inquiry found = inquire(&reconciler->cards, slot, claim, &record->description->title);
    if (found.rival && !found.standing) {
        bl_mention one = bl_mention_record(reconciler, record);
        bl_mention other = bl_mention_card(reconciler, found.rival);
        bl_note_conflict(reconciler, slot, &one, &other,
                         &record->parcel->outputs[BL_OUTPUT_CONFLICTS]);
    }
    if (!found.has_equal && found.count == MOST_TITLES && claim->role == BL_ROLE_OWN)
        bl_note_capped(reconciler, slot);
    if (found.has_equal || found.count == MOST_TITLES)
        return true;
    bl_text texts[BL_DETAIL_COUNT];
    bl_record_texts(record, texts);
    bl_card_id added = bl_reconciler_add_card(reconciler, record, claim->role, texts, failure);
    if (found.last)
        found.last->next = added;
    else if (added)
        bl_cards_put_first(&reconciler->cards, slot, claim->key, added);
    return added != 0;
}

static bool visit(void *context, const bl_record *record, bl_failure *failure) {
    uniq *self = context;
    bl_reconciler *reconciler = &self->reconciler;
    bl_key key;
    const bl_card *original = find_original(self, record, &key);
    reconciler->tallies[record->source].figures[original ? BL_FIGURE_DROPPED : BL_FIGURE_KEPT]++;
    bl_sifter_record(&self->sifter, record->index, !original);
    if (original && reconciler->job->output_paths[BL_OUTPUT_DUPLICATES]) {
        bl_mention dropped = bl_mention_record(reconciler, record);
        bl_mention kept = bl_mention_card(reconciler, original);
        bl_list_pair(reconciler->job, BL_OUTPUT_DUPLICATES, key, &dropped, &kept,
                     &record->parcel->outputs[BL_OUTPUT_DUPLICATES]);
    }
    for (uint32_t i = 0; !original && i < record->description->claims; i++)
        if (!file_claim(self, record, &record->claims[i], failure))
            return false;
    return true;
}

static bool choose_file(uniq *self, const bl_origin *origin, bl_failure *failure) {
    bl_job *job = self->reconciler.job;
    if (!bl_may_copy(job, origin, failure))
        return false;
    if (job->folder.path)
        return (self->file = bl_output_folder_add(job, origin, failure)) != NULL;
    self->file = &job->outputs[BL_OUTPUT_MAIN];
    return self->reconciler.origins.count == 1 ||
           bl_fail(failure, BL_ERROR_USAGE,
                   "%s is a second input, and each gets a file of its own; give -o FOLDER/",
                   origin->name);
}

static bool start_parcel(void *context, bl_parcel *parcel, bl_failure *failure) {
    uniq *self = context;
    bl_sifter_start_parcel(&self->sifter, parcel, &parcel->outputs[BL_OUTPUT_MAIN]);
    return self->file || choose_file(self, parcel->origin, failure);
}

static bool end_parcel(void *context, bl_parcel *parcel, bl_failure *failure) {
    uniq *self = context;
    bl_output_file *file = self->file;
    bl_sifter_end_parcel(&self->sifter);
    if (!bl_copy_out_write(&self->copy, parcel->origin->encoding, self->sifter.out, file, failure))
        return false;
    self->sifter.out->size = 0;
    if (!parcel->last)
        return true;
    bl_copy_out_free(&self->copy);
    self->file = NULL;
    return bl_output_finish(file, failure);
}

bool bl_run_uniq(bl_job *job) {
    uniq self = {.reconciler = {.job = job,
                                .context = &self,
                                .visit = visit,
                                .start_parcel = start_parcel,
                                .end_parcel = end_parcel}};
    job->scan.encoding.exact = true;
    bool done = bl_reconciler_scan(&self.reconciler);
    job->total.figures[BL_FIGURE_DISTINCT] = self.reconciler.cards.isbns;
    if (done)
        bl_warn_of_capped(
            &self.reconciler,
            "under more than 32 titles, and records with the later ones were all kept");
    bl_reconciler_close(&self.reconciler);
    bl_sifter_free(&self.sifter);
    bl_copy_out_free(&self.copy);
    return done;
}
