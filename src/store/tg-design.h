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
  TG_DESIGN_VERSION, /* A version of the design. */
  TG_DESIGN_CODE,    /* The key is a coded value, the parent its code list. */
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
  const char *study;
  const char *version;
  const char *data_type; /* For a user, the role. */
  const char *code_list;
  const char *unit;
  guint order;
  gboolean mandatory;
  gboolean derived; /* An item that the system computes. */
} TgDesignEntry;

typedef struct _TgDesign TgDesign;

TgDesign *tg_design_new (void);
TgDesign *tg_design_copy (const TgDesign *self);
void tg_design_free (TgDesign *self);

/* Copies the entry. Repeating one changes nothing but which label is the latest. */
void tg_design_add (TgDesign *self, const TgDesignEntry *entry);

guint tg_design_get_n_entries (const TgDesign *self);
const TgDesignEntry *tg_design_get_entry (const TgDesign *self, guint index);

/* The latest entry for the key that has a label, else the latest of all, else NULL. */
const TgDesignEntry *tg_design_find (const TgDesign *self, TgDesignKind kind, const char *key);

/* What @value stands for in the code list that @version (may be NULL) gives @item, or NULL. */
const char *tg_design_decode (const TgDesign *self, const char *version, const char *item,
                              const char *value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDesign, tg_design_free)
