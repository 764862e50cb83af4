#include "analysis/checks/tg-loose-marks.h"

struct _TgLooseMarks
{
  TgCheckRun *run;
  gboolean names_forms;
  gboolean *is_marked; /* By form code: some mark is known to be on it. */
  GHashTable *loose;   /* By subject and form, which is TG_CODE_NULL where no value has it. */
};

static gint64
make_key (guint32 subject, TgCode form)
{
  return (gint64) ((guint64) subject << 32 | form);
}

TgLooseMarks *
tg_loose_marks_new (TgCheckRun *run, TgEventType type)
{
  const TgStudy *study = run->study;
  const guint n_forms = tg_study_count_codes (study, TG_COLUMN_FORM);
  g_autofree gboolean *has_values = g_new0 (gboolean, n_forms);
  TgLooseMarks *self = g_new (TgLooseMarks, 1);

  *self = (TgLooseMarks){ run, FALSE, g_new0 (gboolean, n_forms),
                          g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL) };
  TG_FOR_EACH (const TgItem, item, study->items)
    has_values[item->form] |= item->n_fields > 0;
  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, type))
    {
      const TgCode form = tg_study_get_code (study, row, TG_COLUMN_FORM);
      gint64 key;

      self->names_forms |= form != TG_CODE_NULL;
      if (!tg_check_has_flag (run, row, TG_FLAG_PLACE_UNKNOWN))
        {
          self->is_marked[form] = TRUE;
          continue;
        }
      key =
          make_key (tg_study_get_row_subject (study, row), has_values[form] ? form : TG_CODE_NULL);
      g_hash_table_add (self->loose, g_memdup2 (&key, sizeof key));
    }
  return self;
}

void
tg_loose_marks_free (TgLooseMarks *self)
{
  g_free (self->is_marked);
  g_hash_table_unref (self->loose);
  g_free (self);
}

static gboolean
has_loose (const TgLooseMarks *self, guint32 subject, TgCode form)
{
  const gint64 key = make_key (subject, form);

  return g_hash_table_contains (self->loose, &key);
}

/* A record's own name may be logged as a value that is on no form. */
static gboolean
holds_only_name (const TgStudy *study, const TgForm *form)
{
  const TgRow row = form->last_value;

  return (tg_events_get_flags (study->events, row) & TG_FLAG_DERIVE_FORM) != 0
         && tg_study_get_code (study, form->first_value, TG_COLUMN_ITEM)
                == tg_study_get_code (study, row, TG_COLUMN_ITEM)
         && g_strcmp0 (tg_trail_get_text (study->trail, row, TG_COLUMN_NEW_VALUE),
                       tg_trail_get_text (study->trail, row, TG_COLUMN_SUBJECT))
                == 0;
}

gboolean
tg_loose_marks_spare (const TgLooseMarks *self, const TgForm *form)
{
  const TgStudy *study = self->run->study;
  const TgCode code = tg_study_get_item (study, form->first_field)->form;

  if (form->last_value == TG_ROW_NONE)
    return TRUE;
  if (code == TG_CODE_NULL && holds_only_name (study, form))
    return FALSE;
  if (code == TG_CODE_NULL && self->names_forms)
    tg_check_skip (
        self->run,
        N_ ("Values do not name their form. Ask for the study design, or an export that does."));
  else if (has_loose (self, form->subject, code))
    tg_check_skip (self->run, N_ ("Some locks or signatures do not say which instance of a form "
                                  "they are on. Look those forms up in the system."));
  else if (!self->is_marked[code] && has_loose (self, form->subject, TG_CODE_NULL))
    tg_check_skip (self->run, N_ ("Some locks or signatures name a form that the design lacks. Ask "
                                  "for a design with the forms' labels."));
  else
    return TRUE;
  return FALSE;
}
