/* What a report says, before it is cut into pages: a list of blocks, and the facts that every page
 * repeats. All text is plain, and is copied. One thread at a time may use a document. */
#pragma once

#include "report/charts/tg-chart.h"
#include "table/tg-table.h"

typedef enum
{
  TG_BLOCK_TITLE,
  TG_BLOCK_CHAPTER, /* These two are bookmarked, and stay with what follows. */
  TG_BLOCK_HEADING,
  TG_BLOCK_TEXT,
  TG_BLOCK_NOTE,    /* Small print. */
  TG_BLOCK_ANSWER,  /* A conclusion, set off by a bar. */
  TG_BLOCK_CAUTION, /* The same, for what cannot be shown or concluded. */
  TG_BLOCK_POINT,   /* One of a list. */
  TG_BLOCK_FACTS,   /* A table of names and values, with no header. */
  TG_BLOCK_FIGURES, /* The same, side by side and large. */
  TG_BLOCK_TABLE,
  TG_BLOCK_CHART,
  TG_BLOCK_BREAK, /* What follows starts a page. */
} TgBlockType;

typedef struct
{
  TgBlockType type;
  char *text;
  char *lead; /* Its first words, in bold; may be NULL. */
  guint rank; /* Of a point. */
  TgTable *table;
  TgChart *chart;
  double width, height; /* That the chart is drawn at. It is scaled to the page. */
  guint page;           /* From 1, once it has been laid out. */
} TgBlock;

/* What every page carries, beside its number. */
typedef enum
{
  TG_STAMP_STUDY,
  TG_STAMP_SCOPE,
  TG_STAMP_ZONE,
  TG_STAMP_AUTHOR,
  TG_STAMP_TIME,
  TG_STAMP_PROGRAM,
  TG_STAMP_LOG_HEAD, /* NULL in a document that is about no case. */
  TG_N_STAMPS
} TgStamp;

typedef struct
{
  char *title;
  char *stamps[TG_N_STAMPS];
  guint stamps_page; /* On which they stand in full. */
  gboolean is_landscape;
  gboolean is_opening; /* It holds only the first page of a longer one. */
  GPtrArray *blocks;   /* TgBlock */
} TgDocument;

TgDocument *tg_document_new (const char *title);
void tg_document_free (TgDocument *self);

/* @type is one of those up to TG_BLOCK_CAUTION. */
void tg_document_add (TgDocument *self, TgBlockType type, const char *text);
void tg_document_addf (TgDocument *self, TgBlockType type, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* A text that opens with @lead in bold. */
void tg_document_add_paragraph (TgDocument *self, const char *lead, const char *text);

/* The same, as one of a list. Points that come before the first break are left out, the highest
 * @rank first, until all that comes before it fits on one page. One of rank 0 always stays. With
 * a NULL @lead it introduces the points that follow. */
void tg_document_add_point (TgDocument *self, const char *lead, const char *text, guint rank);

/* Each joins the last block, if that is of its kind. A fact with no value is left out. */
void tg_document_add_fact (TgDocument *self, const char *name, const char *value);
void tg_document_add_figure (TgDocument *self, const char *name, guint64 count);

/* With those that have no title, and so are not printed. */
#define TG_MOST_PAPER_COLUMNS 24

/* Takes @table. One with no rows is not printed: @why_empty is, unless that is NULL. */
void tg_document_add_table (TgDocument *self, TgTable *table, const char *why_empty);

/* Refers to @chart. The size is in the pixels of a screen, and only the ratio survives. One with
 * an empty title has no caption. */
void tg_document_add_chart (TgDocument *self, TgChart *chart, double width, double height);

void tg_document_add_break (TgDocument *self);

/* Puts a list of the chapters, with their pages, before the block at @position. */
void tg_document_insert_contents (TgDocument *self, guint position);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDocument, tg_document_free)
