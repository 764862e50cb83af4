/* The users table, and the class of each event's originator. That is the first known of: the plan's
 * class for the user, the actor type, the event's role, the role last assigned to the user, and
 * their only role in the users table or the design. */
#include "core/tg-parallel.h"
#include "study/tg-study-private.h"

#define CLASS_MIXED TG_N_ROLE_CLASSES

/* It depends on the roles that were assigned before the event. */
#define CLASS_PENDING (TG_N_ROLE_CLASSES + 1)

static TgDay
read_bound (const TgRecords *table, TgAuthorization *row, const char *column, gboolean is_end)
{
  const TgPeriod period = tg_records_get_date (table, row->record, column);

  if (period.first != TG_DAY_NONE)
    return is_end ? period.last : period.first;
  row->is_readable &= tg_record_get (row->record, column) == NULL;
  return is_end ? G_MAXINT32 : G_MININT32;
}

/* A cell may list several sites. */
static void
add_authorizations (TgStudy *self, TgAuthorization row)
{
  const char *cell = tg_record_get (row.record, "site");
  g_auto (GStrv) sites = g_strsplit_set (cell != NULL ? cell : "", ";,|", -1);
  const gboolean is_known = tg_study_find_key (self, TG_COLUMN_SITE, cell) != TG_CODE_ABSENT;
  const gboolean means_all =
      cell == NULL || (!is_known && (g_ascii_strcasecmp (cell, "all") == 0 || *cell == '*'));

  for (guint i = 0; i < (is_known || means_all ? 1 : g_strv_length (sites)); i++)
    {
      row.site_key = means_all ? NULL : cell;
      row.site = tg_study_find_key (self, TG_COLUMN_SITE,
                                    is_known || means_all ? row.site_key : g_strstrip (sites[i]));
      row.next = TG_INDEX_NONE;
      if (row.code != TG_CODE_ABSENT)
        {
          row.next = self->index->first_authorizations[row.code];
          self->index->first_authorizations[row.code] = self->authorizations->len;
        }
      g_array_append_val (self->authorizations, row);
    }
}

static void
read_users_table (TgStudy *self)
{
  g_auto (TgRecords) table = tg_records_collect (self->trail, "users", "user", self->date_order);

  self->index->first_authorizations = tg_study_new_code_table (self, TG_COLUMN_USER);
  self->has_users_table = table.begin < table.end;
  for (const TgRecord *record = table.begin; record < table.end; record++)
    {
      TgAuthorization row = { .record = *record,
                              .user = tg_record_get (*record, "user"),
                              .role = tg_record_get (*record, "role"),
                              .is_readable = TRUE };

      if (row.user == NULL)
        continue;
      row.code = tg_study_find_key (self, TG_COLUMN_USER, row.user);
      row.class = tg_plan_classify_user (self->plan, row.user);
      if (row.class == TG_ROLE_UNKNOWN)
        row.class = tg_plan_classify_role (self->plan, row.role);
      row.period.first = read_bound (&table, &row, "authorized_from", FALSE);
      row.period.last = read_bound (&table, &row, "authorized_to", TRUE);
      add_authorizations (self, row);
    }
}

static TgRoleClass
classify_actor (const TgPlan *plan, const char *actor_type)
{
  g_autofree char *folded = tg_text_fold_name (actor_type);

  return g_str_equal (folded, "system")    ? TG_ROLE_SYSTEM
         : g_str_equal (folded, "aiagent") ? TG_ROLE_AI
                                           : TG_ROLE_UNKNOWN;
}

/* Readers give this role to those who answer surveys, whatever the study calls them. */
static TgRoleClass
classify_role (const TgPlan *plan, const char *role)
{
  const TgRoleClass class = tg_plan_classify_role (plan, role);

  return class == TG_ROLE_UNKNOWN && g_str_equal (role, "Participant") ? TG_ROLE_PATIENT : class;
}

static guint8 *
classify_codes (const TgStudy *self, TgColumn column,
                TgRoleClass (*classify) (const TgPlan *plan, const char *text))
{
  const TgDictionary *texts = tg_trail_get_dictionary (self->trail, column);
  guint8 *classes = g_new0 (guint8, tg_dictionary_get_size (texts));

  for (TgCode code = TG_CODE_EMPTY; code < tg_dictionary_get_size (texts); code++)
    classes[code] = classify (self->plan, tg_dictionary_get (texts, code));
  return classes;
}

static void
note_class (guint8 *classes, TgCode user, TgRoleClass class)
{
  if (user != TG_CODE_ABSENT && user != TG_CODE_NULL && class != TG_ROLE_UNKNOWN)
    classes[user] =
        classes[user] == TG_ROLE_UNKNOWN || classes[user] == class ? class : CLASS_MIXED;
}

static guint8 *
classify_by_other_records (const TgStudy *self)
{
  const TgDesign *design = tg_trail_get_design (self->trail);
  const guint n_users = tg_study_count_codes (self, TG_COLUMN_USER);
  guint8 *classes = g_new0 (guint8, n_users);

  TG_FOR_EACH (const TgAuthorization, row, self->authorizations)
    note_class (classes, row->code, row->class);
  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);

      if (entry->kind == TG_DESIGN_USER)
        note_class (classes, tg_study_find_key (self, TG_COLUMN_USER, entry->key),
                    tg_plan_classify_role (self->plan, entry->data_type));
    }
  for (guint user = 0; user < n_users; user++)
    if (classes[user] == CLASS_MIXED)
      classes[user] = TG_ROLE_UNKNOWN;
  return classes;
}

/* The user whom the event gives a role of a known class, else TG_CODE_NULL. */
static TgCode
read_assignment (const TgStudy *self, TgRow row, TgRoleClass *class)
{
  const TgCode user = tg_study_find_key (self, TG_COLUMN_USER,
                                         tg_trail_get_text (self->trail, row, TG_COLUMN_ITEM));

  *class =
      tg_plan_classify_role (self->plan, tg_trail_get_text (self->trail, row, TG_COLUMN_NEW_VALUE));
  return user != TG_CODE_ABSENT && *class != TG_ROLE_UNKNOWN ? user : TG_CODE_NULL;
}

/* Each is by code. */
typedef struct
{
  const TgStudy *study;
  const guint8 *by_user, *by_actor, *by_role, *by_records;
} Classes;

static void
classify_share (guint begin, guint end, guint worker, gpointer data)
{
  const Classes self = *(const Classes *) data;
  const TgVector *codes = self.study->events->codes;

  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      guint8 *classes = self.study->classes + begin;
      guint32 users[TG_BLOCK_ROWS], actors[TG_BLOCK_ROWS], roles[TG_BLOCK_ROWS];

      tg_vector_read_range (&codes[TG_COLUMN_USER], begin, length, users);
      tg_vector_read_range (&codes[TG_COLUMN_ACTOR_TYPE], begin, length, actors);
      tg_vector_read_range (&codes[TG_COLUMN_ROLE], begin, length, roles);
      for (guint i = 0; i < length; i++)
        {
          guint8 class = self.by_user[users[i]];

          if (class == TG_ROLE_UNKNOWN)
            class = self.by_actor[actors[i]];
          if (class == TG_ROLE_UNKNOWN)
            class = roles[i] != TG_CODE_NULL ? self.by_role[roles[i]] : self.by_records[users[i]];
          classes[i] = class;
        }
    }
}

static void
settle_pending (const TgStudy *self, TgRow begin, TgRow end, const guint8 *by_records)
{
  for (guint8 *at = self->classes + begin;
       (at = memchr (at, CLASS_PENDING, (gsize) (self->classes + end - at))) != NULL; at++)
    *at = by_records[tg_study_get_code (self, (TgRow) (at - self->classes), TG_COLUMN_USER)];
}

static void
follow_assignments (const TgStudy *self, guint8 *by_records)
{
  TgRow n_settled = 0;

  TG_FOR_EACH_ROW (row, tg_study_get_rows (self, TG_EVENT_ROLE_ASSIGNED))
    {
      TgRoleClass class;
      const TgCode user = read_assignment (self, row, &class);

      settle_pending (self, n_settled, row + 1, by_records);
      n_settled = row + 1;
      if (user != TG_CODE_NULL)
        by_records[user] = class;
    }
  if (n_settled > 0)
    settle_pending (self, n_settled, self->events->n_rows, by_records);
}

void
tg_study_read_people (TgStudy *self)
{
  g_autofree guint8 *by_user = classify_codes (self, TG_COLUMN_USER, tg_plan_classify_user);
  g_autofree guint8 *by_actor = classify_codes (self, TG_COLUMN_ACTOR_TYPE, classify_actor);
  g_autofree guint8 *by_role = classify_codes (self, TG_COLUMN_ROLE, classify_role);
  g_autofree guint8 *by_records = NULL;
  g_autofree guint8 *unless_assigned = NULL;

  read_users_table (self);
  by_records = classify_by_other_records (self);
  unless_assigned = g_memdup2 (by_records, tg_study_count_codes (self, TG_COLUMN_USER));
  TG_FOR_EACH_ROW (row, tg_study_get_rows (self, TG_EVENT_ROLE_ASSIGNED))
    {
      TgRoleClass class;
      const TgCode user = read_assignment (self, row, &class);

      if (user != TG_CODE_NULL)
        unless_assigned[user] = CLASS_PENDING;
    }
  self->classes = tg_array_new (guint8, self->events->n_rows + 1);
  tg_parallel_for (self->events->n_rows, TG_ROWS_PER_SHARE, classify_share,
                   &(Classes){ self, by_user, by_actor, by_role, unless_assigned });
  follow_assignments (self, by_records);
  tg_array_spill_if_huge (self->classes);
}

static const TgAuthorization *
get_authorization_at (const TgStudy *self, guint32 index)
{
  return index != TG_INDEX_NONE ? &g_array_index (self->authorizations, TgAuthorization, index)
                                : NULL;
}

const TgAuthorization *
tg_study_get_authorization (const TgStudy *self, TgCode user)
{
  return get_authorization_at (self, self->index->first_authorizations[user]);
}

const TgAuthorization *
tg_study_next_authorization (const TgStudy *self, const TgAuthorization *previous)
{
  return get_authorization_at (self, previous->next);
}
