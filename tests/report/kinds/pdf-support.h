/* Reads a PDF back with Poppler, which shares no code with its writer. */
#pragma once

#include <glib.h>

/* Runs @argv, which must succeed and warn of nothing, and returns its output. */
char *pdf_run (const char *const *argv);

/* The text of each page, with every run of white space made one space. */
GStrv pdf_read_pages (const char *path);

/* The same, joined. */
char *pdf_read (const char *path);
