/* Every section and key that plan.ini can hold. The parser, the Plan page and the manual all read
 * this registry, so a new setting is one row. Labels, units and help pass through _() to show. */
#pragma once

#include <glib.h>

typedef enum
{
  TG_PLAN_TEXT,    /* One line, not empty. */
  TG_PLAN_INTEGER, /* From @minimum to @maximum. */
  TG_PLAN_DECIMAL, /* The same, with a point allowed. */
  TG_PLAN_CHOICE,  /* One of @choices. */
  TG_PLAN_TIME,    /* A time, or a date for the end of that day in UTC. */
  TG_PLAN_ZONE,
  TG_PLAN_WINDOW, /* "28;5": days after the first visit, and days on either side or "?". */
  TG_PLAN_RANGE,  /* "2;30": least and most. */

  /* Lists, separated by ";". They differ in what an editor should offer. */
  TG_PLAN_ITEMS, /* FORM.ITEM or ITEM, with wildcards. */
  TG_PLAN_FORMS, /* With wildcards. */
  TG_PLAN_ROLES,
  TG_PLAN_USERS,
  TG_PLAN_NAMES,
} TgPlanType;

/* The key of a row that stands for any key in its section, such as a site's or a visit's. */
#define TG_PLAN_ANY_KEY ""

/* An array of keys ends with one whose @key is NULL. */
typedef struct
{
  const char *key;
  const char *label;
  TgPlanType type;
  const char *fallback; /* The default, as a plan would write it; may be NULL. */
  const char *unit;     /* May be NULL. */
  double minimum;
  double maximum;
  const char *choices; /* Separated by ";". */

  /* A further test of the value; may be NULL. */
  gboolean (*validate) (const char *value, GError **error);
} TgPlanKey;

typedef struct
{
  const char *name;
  const char *label;
  const char *help;
  const TgPlanKey *keys;
} TgPlanSection;

/* What the analysis adds to a plan: its own sections, and one for each check. */
typedef struct
{
  const TgPlanSection *sections;
  guint n_sections;

  /* The id of the check at @index, or NULL past the last. Its @settings may be NULL. */
  const char *(*get_check) (guint index, const TgPlanKey **settings);
} TgPlanExtension;

/* Called once, as the program starts. */
void tg_plan_keys_extend (const TgPlanExtension *extension);

/* Besides these, each check has a section under its id, with its settings and the review keys. */
guint tg_plan_sections_get_count (void);
const TgPlanSection *tg_plan_sections_get (guint index);

/* What every check's section takes: "off" (why), "reviewer" and "frequency". */
const TgPlanKey *tg_plan_get_review_keys (void);

/* In any section, a check's included; NULL if a plan cannot hold it. */
const TgPlanKey *tg_plan_find_key (const char *section, const char *key);

/* The names of all sections, the checks' included, and the TgPlanKey of one. */
GPtrArray *tg_plan_list_section_names (void);
GPtrArray *tg_plan_list_keys (const char *section);

static inline gboolean
tg_plan_key_is_list (const TgPlanKey *key)
{
  return key->type >= TG_PLAN_ITEMS;
}

/* The error is a sentence that says what is wanted. */
gboolean tg_plan_key_validate (const TgPlanKey *self, const char *value, GError **error);

/* The entries of a list, trimmed, less the empty ones. @text may be NULL. */
GStrv tg_plan_split_list (const char *text);

/* The two numbers of a range. */
gboolean tg_plan_split_pair (const char *text, double *first, double *second);

#define TG_WINDOW_UNKNOWN (-1)

/* A visit's day and window; the latter is TG_WINDOW_UNKNOWN for "28;?". */
gboolean tg_plan_split_window (const char *text, int *day, int *window);
