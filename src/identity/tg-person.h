/* The public half of an identity, and the small file that carries it to an administrator. */
#pragma once

#include <glib.h>

#define TG_PERSON_SUFFIX ".trailglass-key"

typedef struct
{
  char *id;
  char *name;
  char *public_key;
} TgPerson;

TgPerson *tg_person_new (const char *id, const char *name, const char *public_key);
void tg_person_free (TgPerson *self);

/* One line of JSON, with its line feed. */
char *tg_person_to_text (const TgPerson *self);
TgPerson *tg_person_read_file (const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPerson, tg_person_free)
