"""The small pictures that stand beside the goods and buyers, in the player and in labs."""
