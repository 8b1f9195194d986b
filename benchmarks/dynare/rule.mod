// Write the first-order rule: for each variable, its steady state and slopes by capital and shock.
verbatim;
rows = oo_.dr.inv_order_var; capital = oo_.dr.state_var == 1;
dlmwrite('rule.csv', [oo_.dr.ys, oo_.dr.ghx(rows, capital), oo_.dr.ghu(rows)], 'precision', '%.16g');
end;
