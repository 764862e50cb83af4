/* A group's number is a code of the trail, a site's number, or a subject's index plus one. */
#include "analysis/indicators/tg-split.h"

#include "core/tg-i18n.h"

static const struct
{
  const char *name, *title;
  TgColumn column;
} splits[] = {
  { "site", N_ ("Site"), TG_COLUMN_SITE },    { "country", N_ ("Country"), TG_COLUMN_SITE },
  { "user", N_ ("User"), TG_COLUMN_USER },    { "visit", N_ ("Visit"), TG_COLUMN_VISIT },
  { "form", N_ ("Form"), TG_COLUMN_FORM },    { "subject", N_ ("Subject"), TG_COLUMN_SUBJECT },
  { "study", N_ ("Study"), TG_COLUMN_STUDY },
};

const char *
tg_split_get_name (TgSplit split)
{
  return splits[split].name;
}

const char *
tg_split_get_title (TgSplit split)
{
  return _ (splits[split].title);
}

TgColumn
tg_split_get_column (TgSplit split)
{
  return splits[split].column;
}

gboolean
tg_split_suits (TgSplit split, TgBasis basis)
{
  if (split == TG_SPLIT_VISIT || split == TG_SPLIT_FORM)
    return basis == TG_BASIS_FIELDS || basis == TG_BASIS_EVENTS;
  return (split != TG_SPLIT_USER || basis != TG_BASIS_SUBJECTS)
         && (split != TG_SPLIT_SUBJECT || basis != TG_BASIS_USERS);
}

static const TgDictionary *
get_dictionary (TgSplit split, const TgMeasures *measures)
{
  return split == TG_SPLIT_COUNTRY
             ? measures->study->countries
             : tg_trail_get_dictionary (measures->study->trail, splits[split].column);
}

guint
tg_split_count_groups (TgSplit split, const TgMeasures *measures)
{
  if (split == TG_SPLIT_SITE)
    return measures->study->site_keys->len;
  if (split == TG_SPLIT_SUBJECT)
    return measures->study->subjects->len + 1;
  return split == TG_SPLIT_NONE ? 1 : tg_dictionary_get_size (get_dictionary (split, measures));
}

const char *
tg_split_get_key (TgSplit split, const TgMeasures *measures, guint group)
{
  if (group == 0)
    return NULL;
  if (split == TG_SPLIT_SITE)
    return measures->study->site_keys->pdata[group];
  if (split == TG_SPLIT_SUBJECT)
    return tg_study_get_subject (measures->study, group - 1)->key;
  return tg_dictionary_get (get_dictionary (split, measures), group);
}

const char *
tg_split_get_label (TgSplit split, const TgMeasures *measures, guint group)
{
  const char *key = tg_split_get_key (split, measures, group);
  const TgCode code = key != NULL && split != TG_SPLIT_COUNTRY
                          ? tg_dictionary_find (get_dictionary (split, measures), key)
                          : TG_CODE_ABSENT;

  return code != TG_CODE_ABSENT
             ? tg_trail_get_label (measures->study->trail, splits[split].column, code)
             : key;
}

void
tg_split_read_rows (TgSplit split, const TgMeasures *measures, const TgRow *rows, guint n_rows,
                    guint32 *groups)
{
  static const TgVector zeroes = { 0 };

  if (split == TG_SPLIT_SUBJECT)
    for (guint i = 0; i < n_rows; i++)
      groups[i] = tg_study_get_row_subject (measures->study, rows[i]) + 1;
  else
    tg_vector_read (split == TG_SPLIT_NONE ? &zeroes
                                           : &measures->study->events->codes[splits[split].column],
                    rows, n_rows, groups);
  for (guint i = 0; split == TG_SPLIT_COUNTRY && i < n_rows; i++)
    groups[i] = measures->study->site_countries[groups[i]];
}

guint
tg_split_read_observation (TgSplit split, const TgMeasures *measures,
                           const TgObservation *observation)
{
  switch (split)
    {
    case TG_SPLIT_SITE:
      return observation->site;
    case TG_SPLIT_COUNTRY:
      return measures->study->site_countries[observation->site];
    case TG_SPLIT_SUBJECT:
      return observation->subject + 1;
    case TG_SPLIT_NONE:
      return 0;
    default:
      return tg_study_get_code (measures->study, observation->row, splits[split].column);
    }
}
