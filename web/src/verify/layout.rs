//! Gives each vertex of a graph a row and a column, as a tree.

use wirebench_sim::verify::Graph;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cell {
    pub row: usize,
    pub column: usize,
    /// The arrow by which the search first came here.
    pub entry: Option<usize>,
}

/// Lays out the tree of first arrivals. A row is a step further from the start, and each branch
/// has columns of its own.
pub fn cells(graph: &Graph) -> Vec<Cell> {
    let mut cells = vec![Cell::default(); graph.vertices.len()];
    for (index, arrow) in graph.arrows.iter().enumerate() {
        if arrow.to != 0 && cells[arrow.to].entry.is_none() {
            cells[arrow.to] =
                Cell { row: cells[arrow.from].row + 1, column: 0, entry: Some(index) };
        }
    }

    let (mut unplaced, mut column, mut last_row) = (vec![0], 0, None);
    while let Some(vertex) = unplaced.pop() {
        let row = Some(cells[vertex].row);
        column += usize::from(row <= last_row);
        (cells[vertex].column, last_row) = (column, row);

        let entries = graph.arrows.iter().enumerate().rev();
        let own =
            entries.filter(|&(index, it)| it.from == vertex && cells[it.to].entry == Some(index));
        unplaced.extend(own.map(|(_, arrow)| arrow.to));
    }
    cells
}
