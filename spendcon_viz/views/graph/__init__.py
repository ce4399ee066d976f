"""The goods and buyers with what runs between them, in two views of one diagram."""
