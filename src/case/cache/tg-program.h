#pragma once

/* Stands for all outside a case that decides its results: the library's sources and data, how they
 * were compiled, and this computer's rules for time zones. The window and the command line of one
 * build have the same. */
const char *tg_program_get_id (void);
