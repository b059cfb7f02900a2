[ PermList([1,2,3]), PermList([1,2,3]), PermList([3,1,2]) ]
