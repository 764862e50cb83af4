/* What sources say about the study itself: names for its keys, its structure and its code lists. */
#pragma once

#include <glib.h>

typedef enum
{
  TG_DESIGN_STUDY,
  TG_DESIGN_SITE,
  TG_DESIGN_SUBJECT,
  TG_DESIGN_VISIT,
  TG_DESIGN_FORM,
  TG_DESIGN_GROUP,
  TG_DESIGN_ITEM,
  TG_DESIGN_USER,
  TG_DESIGN_VERSION, /* A version of the design. Its parent is the one that it includes. */
  TG_DESIGN_CODE,    /* The key is a coded value, the parent its code list. */
  TG_DESIGN_CODE_LIST,
  TG_DESIGN_UNIT,  /* With a parent, one that this item may have. */
  TG_DESIGN_LIMIT, /* A bound on the values of the item that is its parent: ">= 18". */
  TG_N_DESIGN_KINDS
} TgDesignKind;

/* Only @kind and @key are required. An entry with a @parent places the key in it: an item in a
 * group, a group in a form, a form in a visit, a visit in a study, a user at a site. */
typedef struct
{
  TgDesignKind kind;
  const char *key;
  const char *label;
  const char *name; /* A short variable or login name, where it differs from the key. */
  const char *parent;
  const char *parent_study; /* Of an included version, where that is another study's. */
  const char *study;        /* NULL if it holds for every study. */
  const char *version;
  const char *data_type; /* For a user, the role. */
  const char *code_list;
  const char *unit;
  guint order;
  gboolean mandatory;
  gboolean derived; /* An item that the system computes. */
} TgDesignEntry;

/* Where a key is used. Either may be NULL. */
typedef struct
{
  const char *study;
  const char *version;
} TgDesignScope;

typedef struct _TgDesign TgDesign;

TgDesign *tg_design_new (void);
TgDesign *tg_design_copy (const TgDesign *self);
void tg_design_free (TgDesign *self);

/* Copies the entry. Repeating one changes nothing but which label is the latest. */
void tg_design_add (TgDesign *self, const TgDesignEntry *entry);

guint tg_design_get_n_entries (const TgDesign *self);
const TgDesignEntry *tg_design_get_entry (const TgDesign *self, guint index);

/* The latest entry for the key that has a label, else the latest of all, else NULL. It may be of
 * any study: to name an event's key, use tg-labels.h. */
const TgDesignEntry *tg_design_find (const TgDesign *self, TgDesignKind kind, const char *key);

/* Every const TgDesignEntry for the key, in any study or version. */
const GPtrArray *tg_design_find_all (const TgDesign *self, TgDesignKind kind, const char *key);

/* Whether some key of that kind has more than one label. */
gboolean tg_design_varies (const TgDesign *self, TgDesignKind kind);

/* The key's definition in the version or the nearest that it includes; else the study's latest;
 * else one that holds for every study; else NULL. */
const TgDesignEntry *tg_design_find_in (const TgDesign *self, TgDesignScope scope,
                                        TgDesignKind kind, const char *key);

/* The version that @version includes, or NULL. @depth counts the steps taken, to end a circle. */
const TgDesignEntry *tg_design_find_included (const TgDesign *self, const TgDesignEntry *version,
                                              guint depth);

/* What @value stands for in the code list that @scope gives @item (may be NULL), or NULL. */
const char *tg_design_decode (const TgDesign *self, TgDesignScope scope, const TgDesignEntry *item,
                              const char *value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDesign, tg_design_free)
