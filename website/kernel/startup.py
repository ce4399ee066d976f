"""IPython runs this file among the reader's own names, so it must leave none behind."""

__import__("course_kernel.browser").browser.start()
