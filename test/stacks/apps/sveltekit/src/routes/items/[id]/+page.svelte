<p>An item</p>
