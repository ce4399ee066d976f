"""What every lab is made of: ipywidgets controls over a picture that updates in place."""
