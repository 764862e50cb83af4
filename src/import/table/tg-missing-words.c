/* A column shows a word to be missing if it holds only that word and numbers or times. One blank
 * cell undoes that: its writer had another way to say missing, so a person typed the word. */
#include "import/table/tg-missing-words.h"

#include "core/tg-i18n.h"

/* The search goes on past the first limit only while a word has been met but not proved. */
#define SURVEY_ROWS 5000
#define MOST_SURVEY_ROWS 200000

#define LONGEST_WORD_BYTES 6

typedef enum
{
  WRITER_R = 1 << 0,
  WRITER_PANDAS = 1 << 1, /* It has a word for each type, so one shows them all. */
  WRITER_PYTHON = 1 << 2,
  WRITER_SQL = 1 << 3,
  WRITER_SCRIPT = 1 << 4,
  WRITER_DUMP = 1 << 5,
  WRITER_SQL_TOOL = 1 << 6,
  WRITER_EXCEL = 1 << 7,
} Writer;

static const struct
{
  const char *word;
  Writer writer;
} words[] = {
  { "NA", WRITER_R },
  { "NaN", WRITER_PANDAS },
  { "nan", WRITER_PANDAS },
  { "NaT", WRITER_PANDAS },
  { "<NA>", WRITER_PANDAS },
  { "None", WRITER_PYTHON },
  { "NULL", WRITER_SQL },
  { "null", WRITER_SCRIPT },
  { "\\N", WRITER_DUMP },
  { "(null)", WRITER_SQL_TOOL },
  { "[NULL]", WRITER_SQL_TOOL },
  { "<null>", WRITER_SQL_TOOL },
  { "#N/A", WRITER_EXCEL },
};

struct _TgMissingWords
{
  const TgInputTable *table;
  const char *given;
  Writer writers;
  gboolean spares_quoted; /* As R and SQL write text, to tell it from a missing value. */
  guint n_columns;
  TgText *cells;
};

typedef struct
{
  gboolean is_ruled_out;
  gboolean has_numbers;
  gboolean has_times;
  gboolean has_quoted_word;
  const char *word;
  Writer writers;
} Column;

/* -1 if it is none. */
static int
find_word (TgText cell)
{
  for (gsize i = 0; cell.length - 2 <= LONGEST_WORD_BYTES - 2 && i < G_N_ELEMENTS (words); i++)
    if (cell.data[0] == words[i].word[0] && tg_text_equal (cell, tg_text (words[i].word)))
      return (int) i;
  return -1;
}

static gboolean
is_quoted (const TgInputTable *table, TgText cell)
{
  return table->is_quoted != NULL && table->is_quoted (table, cell);
}

static gboolean
is_number (TgText cell)
{
  gboolean has_digit = FALSE;

  for (gsize i = 0; i < cell.length; i++)
    if (g_ascii_isdigit (cell.data[i]))
      has_digit = TRUE;
    else if (strchr (i == 0                                      ? "+-."
                     : g_ascii_tolower (cell.data[i - 1]) == 'e' ? "+-"
                                                                 : ".,eE",
                     cell.data[i])
             == NULL)
      return FALSE;
  return has_digit;
}

/* Returns the writer of the cell's word, if it is one. */
static Writer
learn (Column *column, const TgInputTable *table, TgText cell)
{
  const int word = find_word (cell);
  TgParsedTime parsed;

  if (word >= 0)
    {
      column->word = words[word].word;
      column->writers |= words[word].writer;
      column->has_quoted_word |= is_quoted (table, cell);
      return words[word].writer;
    }
  if (column->is_ruled_out)
    return 0;
  if (is_number (cell))
    column->has_numbers = TRUE;
  else if (cell.length > 0
           && tg_time_parse (cell, TG_DATE_ORDER_UNKNOWN, &parsed) != TG_TIME_UNREADABLE)
    column->has_times = TRUE;
  else
    column->is_ruled_out = TRUE;
  return 0;
}

static Writer
get_proof (const Column *column, gboolean is_events)
{
  if (column->is_ruled_out || !(column->has_numbers || column->has_times))
    return 0;

  /* Among a dataset's grades or counts, "None" is an answer. */
  return is_events || column->has_times ? column->writers : column->writers & ~WRITER_PYTHON;
}

static void
survey (TgTableBody *body, Column *columns)
{
  const TgLayout *layout = body->layout;
  const gboolean is_events = tg_layout_is_events (layout);
  Writer met = 0, proved = 0;
  TgTableRow row;

  /* What people typed proves nothing. */
  for (guint i = 0; i < layout->n_columns; i++)
    columns[i].is_ruled_out = layout->names[i] != NULL
                              && (g_str_has_suffix (layout->names[i], "_value")
                                  || g_str_equal (layout->names[i], "reason"));

  tg_table_body_rewind (body);
  for (guint n = 0;
       n < (met != proved ? MOST_SURVEY_ROWS : SURVEY_ROWS) && tg_table_body_peek_row (body, &row);
       n++)
    {
      proved = 0;
      for (guint i = 0; i < layout->n_columns; i++)
        {
          met |= learn (&columns[i], body->table, tg_text_trim (row.cells[i]));
          proved |= get_proof (&columns[i], is_events);
        }
    }
}

static void
find_writers (TgMissingWords *self, TgTableBody *body)
{
  g_autofree Column *columns = g_new0 (Column, self->n_columns);

  survey (body, columns);
  self->spares_quoted = TRUE;
  for (guint i = 0; i < self->n_columns; i++)
    {
      const Writer proof = get_proof (&columns[i], tg_layout_is_events (body->layout));

      if ((proof & ~self->writers) != 0)
        tg_sink_note (body->sink,
                      N_ ("“%s” was read as a missing value throughout, since it stands among the "
                          "times or numbers of the column “%s”. To keep it as text, read the file "
                          "again with only blank cells as missing (--missing blank)."),
                      columns[i].word, body->layout->headers[i]);
      self->writers |= proof;
      self->spares_quoted &= proof == 0 || !columns[i].has_quoted_word;
    }
}

TgMissingWords *
tg_missing_words_find (TgTableBody *body)
{
  const char *choice = body->input->options->missing;
  TgMissingWords self = { .table = body->table, .n_columns = body->layout->n_columns };

  if (g_strcmp0 (choice, TG_MISSING_BLANK) == 0)
    return NULL;
  if (choice != NULL && !g_str_equal (choice, TG_MISSING_AUTO))
    {
      self.given = choice;
      tg_sink_note (body->sink, N_ ("“%s” was read as a missing value throughout, as was asked."),
                    choice);
    }
  /* A container that declares its columns has missing values of its own. */
  else if (body->table->columns == NULL)
    find_writers (&self, body);
  return self.given != NULL || self.writers != 0 ? tg_missing_words_copy (&self) : NULL;
}

TgMissingWords *
tg_missing_words_copy (const TgMissingWords *self)
{
  TgMissingWords *copy = g_memdup2 (self, sizeof *self);

  if (copy != NULL)
    copy->cells = g_new (TgText, self->n_columns);
  return copy;
}

void
tg_missing_words_free (TgMissingWords *self)
{
  g_free (self->cells);
  g_free (self);
}

static gboolean
is_missing (const TgMissingWords *self, TgText cell)
{
  const int word = self->given == NULL ? find_word (cell) : -1;

  if (self->given != NULL)
    return tg_text_equal (cell, tg_text (self->given));
  return word >= 0 && (self->writers & words[word].writer) != 0
         && !(self->spares_quoted && is_quoted (self->table, cell));
}

const TgText *
tg_missing_words_remove (TgMissingWords *self, const TgText *cells)
{
  for (guint i = 0; i < self->n_columns; i++)
    self->cells[i] = is_missing (self, tg_text_trim (cells[i]))
                         ? tg_text (self->table->has_nulls ? NULL : "")
                         : cells[i];
  return self->cells;
}
