"""What runs in the browser's kernel before the first cell. There this package is called `course_kernel`."""
