/* All that holds in one version of a design: its own entries, and those that it includes. */
#pragma once

#include "store/tg-design.h"

typedef struct
{
  GPtrArray *entries; /* const TgDesignEntry, the included ones first. */
  GHashTable *by_id;

  /* A version of the chain that includes one which the design lacks, or NULL. */
  const TgDesignEntry *incomplete;
} TgDesignVersion;

/* @version is an entry of @design, of the kind TG_DESIGN_VERSION. */
void tg_design_version_init (TgDesignVersion *self, const TgDesign *design,
                             const TgDesignEntry *version);
void tg_design_version_clear (TgDesignVersion *self);

/* The entry that places @key in @parent, or with a NULL @parent its definition. */
const TgDesignEntry *tg_design_version_find (const TgDesignVersion *self, TgDesignKind kind,
                                             const char *parent, const char *key);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgDesignVersion, tg_design_version_clear)
