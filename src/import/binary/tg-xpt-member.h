/* One dataset of a SAS transport file: its variables, and where its rows lie. */
#pragma once

#include "import/binary/tg-sas-value.h"
#include "import/tg-reader.h"

#define TG_XPT_RECORD_BYTES ((gsize) 80)
#define TG_XPT_HEADER "HEADER RECORD*******"

/* The library's own header, before the first member. */
#define TG_XPT_FIRST_MEMBER (3 * TG_XPT_RECORD_BYTES)

/* Text is borrowed from the file, and is still in its encoding. */
typedef struct
{
  TgText name;
  TgText label;
  TgText format;
  guint format_width;
  guint format_decimals;
  TgSasType type;
  gsize offset; /* In the row. */
  gsize length;
} TgXptVariable;

typedef struct
{
  TgText name;
  TgText label;
  GArray *variables; /* TgXptVariable */
  gsize first_row;
  gsize row_length;
  gsize n_rows;
  gsize end;              /* Where the next member starts, or the file ends. */
  gboolean ends_in_nuls;  /* Enough for a row, but taken as padding. */
  gboolean ends_in_zeros; /* Its last rows may be padding, but were read. */
  gboolean may_be_cut;    /* Neither a count nor padding shows that the rows are complete. */
} TgXptMember;

/* Reads the member at @offset, and checks that it is whole. Must be cleared even if it fails. */
gboolean tg_xpt_member_init (TgXptMember *self, const TgInput *input, gsize offset, GError **error);
void tg_xpt_member_clear (TgXptMember *self);

/* Fixed-width text, up to any NUL and without the blanks that pad it. */
TgText tg_xpt_unpad (const char *data, gsize length);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgXptMember, tg_xpt_member_clear)
